import type { ColumnType } from './column.ts';

type Decimal = ColumnType & { kind: 'decimal' };

/** The digits of a number, without the exponent that JavaScript gives a small one. */
export function digitsOf(value: number): string {
  const [mantissa = '', exponent] = String(value).split('e-');
  if (!exponent) return mantissa;
  const sign = value < 0 ? '-' : '';
  return `${sign}0.${'0'.repeat(Number(exponent) - 1)}${mantissa.replace(/\D/g, '')}`;
}

export function fitsBits(text: string, bits: 32 | 64): boolean {
  return /^-?\d{1,19}$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
}

export function fitsDecimal(text: string, { precision, scale }: Decimal): boolean {
  const [, whole, fraction = ''] = /^[-+]?(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
  if (whole === undefined) return false;
  const surplus =
    whole.slice(0, Math.max(0, whole.length - precision + scale)) + fraction.slice(scale);
  return !/[1-9]/.test(surplus);
}
