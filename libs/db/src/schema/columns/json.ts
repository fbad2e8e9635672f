import { invalidValue } from '../../errors/errors.ts';
import { storableText, textProblem } from './text.ts';

const MAX_DEPTH = 500;
/** How JSON text spells NUL and the halves of a character. */
const SUSPECT_ESCAPE = /\\u(0000|d[89a-f])/i;

/**
 * Turns a value into the JSON text that a `jsonb` column stores. An object's `toJSON` is used, so
 * a date becomes its ISO string, and a property that is `undefined` is left out.
 *
 * @throws ConstraintError that names `field`, for what JSON would change or PostgreSQL would
 * refuse: `NaN`, a bigint, a `Map`, a circular value, a NUL or half of a character.
 */
export function serializeJson(value: unknown, field: string): string {
  checkJson(value, field);
  return JSON.stringify(value);
}

export function checkJson(value: unknown, field: string): void {
  const problem = jsonProblem(value, 0);
  if (problem) throw invalidValue(field, problem);
}

/** For a value that is JSON text already, as Objection and Knex's users pass it. */
export function checkJsonText(text: string, field: string): void {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw invalidValue(field, 'must be JSON. Knex takes a string as JSON text, so stringify it');
  }
  if (SUSPECT_ESCAPE.test(text) || !text.isWellFormed()) checkJson(value, field);
}

/**
 * A copy of `value` that `serializeJson` accepts, for records that must be written whatever they
 * hold, such as a log entry or an error message. Broken characters become U+FFFD, a `Map` or a
 * `Set` becomes an array, and anything else that JSON lacks becomes text.
 */
export function toStorable(value: string): string;
export function toStorable(value: unknown): unknown;
export function toStorable(value: unknown): unknown {
  return storableCopy(value, []);
}

function jsonProblem(given: unknown, depth: number): string | undefined {
  if (given instanceof Date) {
    return Number.isNaN(given.getTime()) ? 'must not contain an invalid date' : undefined;
  }
  if (ArrayBuffer.isView(given)) return 'must not contain binary data. Encode it as text';
  const value = afterToJson(given);
  if (value === null || typeof value === 'boolean') return undefined;
  if (typeof value === 'string') return textProblem(value);
  if (typeof value === 'number')
    return Number.isFinite(value) ? undefined : notInJson(String(value));
  if (typeof value !== 'object') return notInJson(`a value of type ${typeof value}`);
  if (depth >= MAX_DEPTH)
    return `must not be circular or nested more than ${MAX_DEPTH} levels deep`;

  if (Array.isArray(value)) {
    for (const item of value) {
      const problem = jsonProblem(item, depth + 1);
      if (problem) return problem;
    }
    return undefined;
  }
  if (!isRecord(value)) return notInJson(`a value of type ${value.constructor?.name}`);
  for (const [key, item] of Object.entries(value)) {
    const problem =
      item === undefined ? undefined : (textProblem(key) ?? jsonProblem(item, depth + 1));
    if (problem) return problem;
  }
  return undefined;
}

function storableCopy(given: unknown, ancestors: readonly unknown[]): unknown {
  if (ancestors.includes(given) || ancestors.length >= MAX_DEPTH / 2) return '…';
  const value = given instanceof Map || given instanceof Set ? [...given] : afterToJson(given);
  if (value === undefined || value === null) return null;
  if (typeof value === 'boolean' || Number.isFinite(value)) return value;
  const path = [...ancestors, given];
  if (Array.isArray(value)) return Array.from(value, (item) => storableCopy(item, path));
  if (!isRecord(value)) return storableText(String(value));
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, item]) => item !== undefined && typeof item !== 'function')
      .map(([key, item]) => [storableText(key), storableCopy(item, path)]),
  );
}

function afterToJson(value: unknown): unknown {
  const { toJSON } = (value ?? {}) as { toJSON?: unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

/** A plain object or an instance of a class, whose properties are all that it holds. */
function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function notInJson(what: string): string {
  return `must not contain ${what}, which JSON cannot hold`;
}
