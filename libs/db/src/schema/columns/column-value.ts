import { invalidValue } from '../../errors/errors.ts';
import type { ColumnType } from './column.ts';
import { checkJsonText, serializeJson } from './json.ts';
import { digitsOf, fitsBits, fitsDecimal } from './numbers.ts';
import { textProblem } from './text.ts';
import { dayOf, isDay, isStorableDate, isTimeText, timeText } from './times.ts';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
/** Knex's builders have the first, and Objection's one of the others. */
const SQL_METHODS = ['toSQL', 'toKnexRaw', 'toKnexQuery'];
const BOOLEAN = /^\s*(t|true|y|yes|on|1|f|false|n|no|off|0)\s*$/i;

/** A column of a defined table, as the checks need to know it. */
export interface Destination {
  readonly field: string;
  readonly type: ColumnType;
  /** In a table that Mortise did not create, the real type may hold more than the declared one. */
  readonly isMapped?: boolean;
}

/**
 * Checks a value and returns it as the driver takes it. Every write to a defined table passes
 * here, since PostgreSQL would round some values and refuses others without naming the column.
 */
export function toColumnValue(destination: Destination, value: unknown): unknown {
  const { field, type, isMapped } = destination;
  if (value === null || isSql(value)) return value;
  if (hasOwnConversion(value)) return toColumnValue(destination, value.toPostgres(String));
  if (type.kind === 'json') {
    if (typeof value !== 'string') return serializeJson(value, field);
    checkJsonText(value, field);
    return value;
  }
  if (value instanceof Date) return fromDate(destination, value);
  if (typeof value === 'object' && isMapped) return value;

  const text = scalarText(field, value);
  const problem = textProblem(text) ?? problemOf(destination, text);
  if (problem) throw invalidValue(field, problem);
  return typeof value === 'number' ? text : value;
}

/** Checks the amount of an increment, which PostgreSQL would round with the sum. */
export function checkAmount(destination: Destination, amount: unknown): void {
  const { field, type } = destination;
  if (!/^(integer|bigint|decimal)$/.test(type.kind)) return;
  if (amount === null) throw invalidValue(field, 'cannot be incremented or decremented by null');
  // From the lowest value to the highest may take one digit more than the column has.
  const wider = type.kind === 'decimal' ? { ...type, precision: type.precision + 1 } : undefined;
  if (!wider || !fitsDecimal(String(amount), wider)) toColumnValue(destination, amount);
}

/** Whether a value is computed by PostgreSQL: raw SQL, a subquery or a callback for one. */
export function isSql(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'function';
  return SQL_METHODS.some((method) => typeof Reflect.get(value, method) === 'function');
}

export function fitsAsId(kind: 'uuid' | 'integer' | 'bigint', text: string): boolean {
  return kind === 'uuid' ? UUID.test(text) : fitsBits(text, kind === 'integer' ? 32 : 64);
}

/** pg's convention for a class that converts itself to a column value. */
function hasOwnConversion(value: unknown): value is { toPostgres(inner: unknown): unknown } {
  return typeof (value as { toPostgres?: unknown })?.toPostgres === 'function';
}

function scalarText(field: string, value: unknown): string {
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) throw invalidValue(field, `must not be ${value}`);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return digitsOf(value);
    throw invalidValue(field, 'is too large to be exact as a number. Pass its digits as a string');
  }
  if (/^(string|bigint|boolean)$/.test(typeof value)) return String(value);
  throw invalidValue(field, 'must be a single value. An object or an array needs column.json()');
}

function fromDate({ field, type, isMapped }: Destination, date: Date): unknown {
  if (type.kind === 'timestamp') {
    if (!isStorableDate(date)) throw invalidValue(field, 'must be a valid date and time');
    // A mapped column may lack a time zone, and then pg reads and writes it in local time.
    return isMapped ? date : timeText(date);
  }
  if (type.kind !== 'date') throw invalidValue(field, 'must not be a Date');
  const day = dayOf(date);
  if (day && isDay(day)) return day;
  throw invalidValue(field, 'must be a day as YYYY-MM-DD, without a time');
}

function problemOf({ type, isMapped }: Destination, text: string): string | false {
  switch (type.kind) {
    case 'string':
      return (
        text.length > type.length &&
        [...text].length > type.length &&
        `must have at most ${type.length} characters`
      );
    case 'enum':
      return !type.values.includes(text) && `must be one of ${type.values.join(', ')}`;
    case 'boolean':
      return !BOOLEAN.test(text) && 'must be true or false';
    case 'integer':
      return !fitsBits(text, 32) && 'must be a whole number within 32 bits';
    case 'bigint':
      return !fitsBits(text, 64) && 'must be a whole number within 64 bits';
    case 'decimal':
      return (
        !fitsDecimal(text, type) &&
        `must be a number in plain digits, with at most ${type.precision - type.scale} before the point and ${type.scale} after it`
      );
    case 'uuid':
    case 'reference':
      return !UUID.test(text) && 'must be a UUID';
    case 'date':
      return !isDay(text) && 'must be a day as YYYY-MM-DD';
    case 'timestamp':
      return (
        !isTimeText(text, isMapped ? 6 : 3) &&
        `must be a date and time in ISO 8601, in whole ${isMapped ? 'micro' : 'milli'}seconds`
      );
    default:
      return false;
  }
}
