export type DecimalMark = 'point' | 'comma';

const SIGNED = /^\p{Sc}?\s?([-−–+(]?)\s?\p{Sc}?\s?([\d.,][\d.,'’\s]*?)\s?\p{Sc}?([-)]?)$/u;
const SCIENTIFIC = /^(-?\d)(?:[.,](\d+))?e([-+]?\d{1,2})$/i;
/** Groups of three, or of two before the last three as in India. */
const GROUPED = /^[1-9]\d{0,2}(\D)(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}$/;
const FULL_WIDTH = /[＋-．０-９]/g;
const MAX_LENGTH = 100;

/** A number as people write it, as plain digits with a point. Undefined if it is none. */
export function readNumber(given: string, mark: DecimalMark): string | undefined {
  const text = given.trim().replace(FULL_WIDTH, (character) => character.normalize('NFKC'));
  if (text.length > MAX_LENGTH) return undefined;
  const [, before = '', digits, after = ''] = SIGNED.exec(text) ?? [];
  if (!digits) return readScientific(text);
  const sign = before + after;
  if (!/^([-−–+]?|\(\))$/.test(sign)) return undefined;

  const [whole = '', fraction = '', ...more] = digits.split(mark === 'point' ? '.' : ',');
  const isWhole = /^\d*$/.test(whole) || GROUPED.test(whole);
  if (!isWhole || !/^\d*$/.test(fraction) || more.length > 0 || whole + fraction === '')
    return undefined;
  return plain(sign !== '' && sign !== '+', whole.replace(/\D/g, ''), fraction);
}

/** Excel saves a long number as `1.23457E+18`. The digits are lost then, so that is refused. */
function readScientific(text: string): string | undefined {
  const [, first, fraction = '', power] = SCIENTIFIC.exec(text) ?? [];
  const exponent = Number(power);
  if (!first || (exponent > fraction.length && exponent > 10)) return undefined;
  const digits = first.slice(-1) + fraction;
  const padded = exponent < 0 ? '0'.repeat(-exponent) + digits : digits.padEnd(exponent + 1, '0');
  const point = Math.max(exponent, 0) + 1;
  return plain(first.startsWith('-'), padded.slice(0, point), padded.slice(point));
}

function plain(isNegative: boolean, whole: string, fraction: string): string {
  const decimals = fraction.replace(/0+$/, '');
  const number = (whole.replace(/^0+/, '') || '0') + (decimals && `.${decimals}`);
  return isNegative && number !== '0' ? `-${number}` : number;
}
