import type { FileFormat } from './cell.ts';
import { unicodeEncodingOf } from './encoding.ts';
import { FileError } from './file-error.ts';

const ZIP = 'PK\x03\x04';
/** The container of Excel 97, which later versions use for encrypted workbooks. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';
const MARKUP = /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i;
const OTHER_FORMATS = ['%PDF-', '\x1f\x8b', '\x89PNG', '\xff\xd8\xff'];

/** Goes by the content, since names and media types are often wrong. */
export function detectFormat(bytes: Buffer): FileFormat {
  const start = bytes.toString('latin1', 0, 1024);
  if (bytes.length === 0) throw new FileError('empty');
  if (start.startsWith(ZIP)) return 'xlsx';
  if (start.startsWith(COMPOUND_FILE)) {
    const isEncrypted = bytes.includes('EncryptedPackage', 0, 'utf16le');
    throw new FileError(isEncrypted ? 'passwordProtected' : 'oldExcel');
  }
  if (MARKUP.test(start)) throw new FileError('markup');
  const isBinary = !unicodeEncodingOf(bytes) && start.includes('\0');
  if (isBinary || OTHER_FORMATS.some((signature) => start.startsWith(signature)))
    throw new FileError('unknownFormat');
  return 'csv';
}
