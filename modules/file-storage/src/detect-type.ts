import { extname } from 'node:path';
import { lookup } from 'mime-types';

const UNKNOWN = 'application/octet-stream';
const SVG = 'image/svg+xml';
const TEXT = /^text\/|[/+](json|xml|yaml|toml|sql)$|^message\/rfc822$/;
/** Text formats whose signature is too long to match by chance. */
const TEXT_WITH_SIGNATURE = /^application\/(pdf|rtf|postscript|eps)$/;
/** Formats whose first bytes may show only the container, so that the file name has to decide. */
const IN_ZIP =
  /officedocument|opendocument|macroenabled|\+zip$|java-archive|android\.package|\.kmz$|vnd\.apple\.(pages|numbers|keynote|pkpass)|xpsdocument|\/oxps$|visio|3mf$|usdz/;
const IN_COMPOUND_FILE =
  /msword|vnd\.ms-(excel|powerpoint|outlook|project|word|works)|visio|mspublisher|officedocument/;
const XML_PROLOG = /\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>[]*(\[.*?\]\s*)?>/isy;
/** Names in common use for one type, beyond those that the libraries know. */
const SYNONYMS = [
  ['application/xml', 'text/xml'],
  ['image/jpeg', 'image/jpg'],
  ['image/apng', 'image/png'],
  ['application/rtf', 'text/rtf'],
  ['application/zip', 'application/x-zip-compressed'],
];

export interface DetectedType {
  readonly type: string;
  /** The type, its other names, and extensions such as `.wav` that are known to fit the content. */
  readonly names: readonly string[];
}

/** The content decides where it can, so that renaming a file does not change its type. */
export async function detectType(name: string, head: Buffer): Promise<DetectedType> {
  const { fileTypeFromBuffer, supportedMimeTypes } = await import('file-type');
  const sniffed = await fileTypeFromBuffer(head).catch(() => undefined);
  const contentType = sniffed?.mime.toLowerCase().replace(/;.*/, '');
  const extensionType = typeOfExtension(extname(name));
  const text = asText(head);

  if (text !== undefined && !TEXT_WITH_SIGNATURE.test(contentType ?? '')) {
    if (isSvg(text) && !extensionType?.startsWith('text/')) return withNames(SVG);
    // Checked before the signatures: a CSV file that starts with "BMW" is not a bitmap.
    if (extensionType && extensionType !== SVG && TEXT.test(extensionType))
      return withNames(extensionType);
  }
  const isZip = contentType
    ? contentType === 'application/zip'
    : head.toString('latin1', 0, 4) === 'PK\x03\x04';
  if (isZip)
    return withNames(
      extensionType && IN_ZIP.test(extensionType) ? extensionType : 'application/zip',
    );
  if (contentType === 'application/x-cfb' && extensionType && IN_COMPOUND_FILE.test(extensionType))
    return withNames(extensionType);
  if (sniffed && contentType)
    return withNames(contentType, `.${sniffed.ext}`, typeOfExtension(sniffed.ext));

  if (!extensionType) return withNames(UNKNOWN, extname(name).toLowerCase());
  const lacksItsSignature = extensionType === SVG || supportedMimeTypes.has(extensionType);
  return withNames(lacksItsSignature ? UNKNOWN : extensionType);
}

/** `pattern` is in lower case, such as `image/*`, `application/pdf` or `.pdf`. */
export function matchesPattern({ type, names }: DetectedType, pattern: string): boolean {
  if (['*', '*/*', '*.*', type.replace(/\/.*/, '/*')].includes(pattern)) return true;
  if (pattern.includes('/')) return names.includes(pattern);
  const extension = pattern.replace(/^.*\.|^/, '.');
  return names.includes(extension) || names.includes(typeOfExtension(extension) ?? extension);
}

function withNames(type: string, ...more: (string | undefined)[]): DetectedType {
  const synonyms = SYNONYMS.find((each) => each.includes(type)) ?? [];
  return { type, names: [type, ...synonyms, ...more.filter((each) => each !== undefined)] };
}

function typeOfExtension(extension: string): string | undefined {
  return (lookup(extension) || undefined)?.toLowerCase();
}

/** Undefined for binary content. Only its ASCII matters here, so any code page will do. */
function asText(head: Buffer): string | undefined {
  const byteOrderMark = head.toString('hex', 0, 2);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[byteOrderMark] ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(head);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary from text
  return /[\0-\x08\x0e-\x19]/.test(text) ? undefined : text;
}

function isSvg(text: string): boolean {
  const prolog = new RegExp(XML_PROLOG);
  let root = 0;
  while (prolog.test(text)) root = prolog.lastIndex;
  return /^<([\w-]+:)?svg[\s/>]/.test(text.slice(root));
}
