import { ConstraintError } from '../errors.ts';
import type { ColumnType } from './column.ts';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const JSON_WITH_NUL = /(?<!\\)(\\\\)*\\u0000/;

/** PostgreSQL would round some of these values, and refuses the rest without naming a column. */
export function checkValue(field: string, type: ColumnType, value: unknown): void {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return;
  const fault = faultOf(type, String(value));
  if (fault) throw new ConstraintError('invalid', [field], `${field} ${fault}.`);
}

function faultOf(type: ColumnType, text: string): string | false {
  if (type.kind === 'json' ? JSON_WITH_NUL.test(text) : text.includes('\0')) {
    return 'must not contain a NUL character';
  }
  switch (type.kind) {
    case 'string':
      return [...text].length > type.length && `must have at most ${type.length} characters`;
    case 'enum':
      return !type.values.includes(text) && `must be one of ${type.values.join(', ')}`;
    case 'integer':
      return !fitsBits(text, 32) && 'must be a whole number within 32 bits';
    case 'bigint':
      return !fitsBits(text, 64) && 'must be a whole number within 64 bits';
    case 'decimal': {
      const whole = type.precision - type.scale;
      const fits = new RegExp(`^[-+]?(?=\\.?\\d)0*\\d{0,${whole}}(\\.\\d{0,${type.scale}}0*)?$`);
      return (
        !fits.test(text) &&
        `must be a number with at most ${whole} digits before the point and ${type.scale} after it`
      );
    }
    case 'uuid':
    case 'reference':
      return !UUID.test(text) && 'must be a UUID';
    case 'date':
      return !isDay(text) && 'must be a day as YYYY-MM-DD';
    case 'timestamp':
      return Number.isNaN(Date.parse(text)) && 'must be a date and time';
    default:
      return false;
  }
}

function fitsBits(text: string, bits: number): boolean {
  return /^-?\d{1,19}$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
}

function isDay(text: string): boolean {
  return /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) && !!new Date(text).toJSON()?.startsWith(text);
}

export function fitsAsId(kind: 'uuid' | 'integer' | 'bigint', text: string): boolean {
  return kind === 'uuid' ? UUID.test(text) : fitsBits(text, kind === 'integer' ? 32 : 64);
}
