import { extname } from 'node:path';
import { lookup } from 'mime-types';

const UNKNOWN = 'application/octet-stream';
const SVG = 'image/svg+xml';
const TEXT = /^text\/|[/+](json|xml|yaml|toml|sql)$|^message\/rfc822$/;
/** Written in text, yet with a signature too long to be chance. */
const SIGNED_TEXT = /^application\/(pdf|rtf|postscript|eps)$/;
/** Formats whose first bytes may show only the container, so that the name has to tell which. */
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

/** The content decides where it can, so that a new extension changes no type. */
export async function detectType(name: string, head: Buffer): Promise<DetectedType> {
  const { fileTypeFromBuffer, supportedMimeTypes } = await import('file-type');
  const sniffed = await fileTypeFromBuffer(head).catch(() => undefined);
  const found = sniffed?.mime.toLowerCase().replace(/;.*/, '');
  const named = typeOfExtension(extname(name));
  const text = asText(head);

  if (text !== undefined && !SIGNED_TEXT.test(found ?? '')) {
    if (isSvg(text) && !named?.startsWith('text/')) return known(SVG);
    // Before the signatures: a table that starts with "BMW" is no bitmap.
    if (named && named !== SVG && TEXT.test(named)) return known(named);
  }
  const isZip = found
    ? found === 'application/zip'
    : head.toString('latin1', 0, 4) === 'PK\x03\x04';
  if (isZip) return known(named && IN_ZIP.test(named) ? named : 'application/zip');
  if (found === 'application/x-cfb' && named && IN_COMPOUND_FILE.test(named)) return known(named);
  if (sniffed && found) return known(found, `.${sniffed.ext}`, typeOfExtension(sniffed.ext));

  if (!named) return known(UNKNOWN, extname(name).toLowerCase());
  const lacksItsSignature = named === SVG || supportedMimeTypes.has(named);
  return known(lacksItsSignature ? UNKNOWN : named);
}

/** `pattern` is in lower case, such as `image/*`, `application/pdf` or `.pdf`. */
export function matchesPattern({ type, names }: DetectedType, pattern: string): boolean {
  if (['*', '*/*', '*.*', type.replace(/\/.*/, '/*')].includes(pattern)) return true;
  if (pattern.includes('/')) return names.includes(pattern);
  const extension = pattern.replace(/^.*\.|^/, '.');
  return names.includes(extension) || names.includes(typeOfExtension(extension) ?? extension);
}

function known(type: string, ...more: (string | undefined)[]): DetectedType {
  const synonyms = SYNONYMS.find((each) => each.includes(type)) ?? [];
  return { type, names: [type, ...synonyms, ...more.filter((each) => each !== undefined)] };
}

function typeOfExtension(extension: string): string | undefined {
  return (lookup(extension) || undefined)?.toLowerCase();
}

/** Undefined for binary content. Only its ASCII matters here, so any code page will do. */
function asText(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 2);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[mark] ?? 'utf-8';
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
