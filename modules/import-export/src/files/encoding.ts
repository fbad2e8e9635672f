import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** One way to read a file, with some words as they would come out. */
export interface Reading {
  readonly encoding: string;
  readonly sample: string;
}

const WESTERN = 'windows-1252';
const LATIN = [WESTERN, 'windows-1250', 'windows-1254', 'windows-1257'];
const OTHER_ALPHABETS = ['windows-1251', 'windows-1253', 'windows-1255', 'windows-1256'];
/** Nearly any bytes look like text in these, so they are offered and never chosen. */
const OFFERED = ['macintosh', 'cp850', 'windows-874', 'shift_jis', 'gbk', 'big5', 'euc-kr'];
const MAX_WORDS = 2000;

const IMPLAUSIBLE = [
  /[\ufffd\u0080-\u009fƒˆ˜¤¦¨¯¸˘˙˛˝ˇ]/u,
  // A symbol within a word, or a capital in its middle.
  /\p{L}[^\p{L}\p{M}\p{ASCII}\s’´–—…·°]+\p{L}/u,
  /\p{Ll}(?!\p{ASCII})\p{Lu}|\p{Lu}(?!\p{ASCII})\p{Lu}\p{Ll}{2}/u,
  // Two alphabets in one word, and another alphabet read as accented Latin.
  /\p{sc=Latin}(?!\p{sc=Latin})\p{L}|(?!\p{sc=Latin})\p{L}\p{sc=Latin}/u,
  /((?!\p{ASCII})\p{sc=Latin}){4}/u,
];
/** Rare in Western text, but what the umlauts of a Mac or DOS file turn into. */
const SUSPECT_IN_WESTERN = /[ŠšŽžŸ†‡‰]|[„‚”]\p{Ll}|\p{L}‚/u;

export const ENCODINGS = [
  ...['utf-8', 'utf-16le', 'utf-16be'],
  ...LATIN,
  ...OTHER_ALPHABETS,
  ...OFFERED,
];

/** The encoding that a byte-order mark gives, or the zero bytes of UTF-16 without one. */
export function unicodeEncodingOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000') return 'utf-32le';
  if (start === '0000feff') return 'utf-32be';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00)..)/.test(start)) return 'utf-16be';
  return undefined;
}

/** The file's encoding if there is no real doubt, and otherwise the readings to choose from. */
export function detectEncoding(bytes: Buffer): string | Reading[] {
  const unicode = unicodeEncodingOf(bytes);
  if (unicode) return unicode;
  if (isUtf8(bytes)) return 'utf-8';

  const words = wordsBeyondAscii(bytes);
  const read = (encoding: string) => ({ encoding, text: iconv.decode(words, encoding) });
  const all = [...LATIN, ...OTHER_ALPHABETS].map(read);
  const plausible = all.filter(isPlausible);
  const [first] = plausible;
  const isAgreed = plausible.every(({ text }) => text === first?.text);
  if (first?.encoding === WESTERN && isAgreed && !SUSPECT_IN_WESTERN.test(first.text))
    return WESTERN;

  const readings = [...new Set([...plausible, ...all]), ...[...OFFERED, 'utf-8'].map(read)];
  const distinct = readings.filter(
    ({ text }, index) => readings.findIndex((other) => other.text === text) === index,
  );
  // Words on which the likeliest readings differ tell them apart.
  const [one = [], other = []] = distinct.map(({ text }) => text.split('\n'));
  const telling = one.flatMap((word, index) => (word === other[index] ? [] : index)).slice(0, 4);
  return distinct.map(({ encoding, text }) => {
    const lines = text.split('\n');
    return { encoding, sample: telling.map((index) => lines[index]).join(', ') };
  });
}

function isPlausible({ encoding, text }: { encoding: string; text: string }): boolean {
  if (IMPLAUSIBLE.some((pattern) => pattern.test(text))) return false;
  return LATIN.includes(encoding) || /((?!\p{sc=Latin})\p{L}){2}/u.test(text);
}

/** The distinct words that have a byte above 127, one a line. */
function wordsBeyondAscii(bytes: Buffer): Buffer {
  const words = new Set<string>();
  for (const [word] of bytes.toString('latin1').matchAll(/[A-Za-z\x80-\xff]{1,40}/g)) {
    if (/[\x80-\xff]/.test(word)) words.add(word);
    if (words.size >= MAX_WORDS) break;
  }
  return Buffer.from([...words].join('\n'), 'latin1');
}
