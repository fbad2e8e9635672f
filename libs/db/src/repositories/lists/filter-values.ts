import { invalidValue } from '../../errors/errors.ts';
import type { ColumnType } from '../../schema/columns/column.ts';
import { toColumnValue } from '../../schema/columns/column-value.ts';
import { isDay } from '../../schema/columns/times.ts';
import type { Table } from '../../schema/table.ts';
import type { FilterOperators, Filters } from './pages.ts';

export type Operator = keyof FilterOperators;

export const MAX_FILTER_VALUES = 100;

const HAS_OFFSET = /:\d\d(\.\d+)? ?(Z|UTC|GMT|[-+]\d\d(:?\d\d)?)$/i;
const EXACT: readonly Operator[] = ['eq', 'in', 'empty'];
const RANGED: readonly Operator[] = ['eq', 'in', 'gte', 'lte', 'empty'];

/** The operators that a filter on this column or relation takes. */
export function operatorsOf(table: Table, key: string): readonly Operator[] {
  const kind = table.columns.get(key)?.type.kind;
  if (kind === 'json') return ['empty'];
  return /^(integer|bigint|decimal|date|timestamp)$/.test(kind ?? '') && key !== 'id'
    ? RANGED
    : EXACT;
}

/** Spells each filter out, and leaves out those without a test. */
export function checkedFilters(
  table: Table,
  filters: Filters | undefined,
  allowed: readonly string[],
): Map<string, FilterOperators> {
  const checked = new Map<string, FilterOperators>();
  for (const [key, given] of Object.entries(filters ?? {})) {
    if (given === undefined) continue;
    const name = `filter.${key}`;
    if (key !== 'id' && !allowed.includes(key))
      throw invalidValue(name, `is unknown. Choose from ${['id', ...allowed].join(', ')}`);
    const isSpelledOut = typeof given === 'object' && given !== null && !(given instanceof Date);
    const tests = Object.entries(isSpelledOut ? given : { eq: given }).filter(
      ([, value]) => value !== undefined,
    );
    const operators = operatorsOf(table, key);
    for (const [operator, value] of tests) {
      if (!operators.includes(operator as Operator))
        throw invalidValue(
          name,
          `has no operator ${operator}. Choose from ${operators.join(', ')}`,
        );
      if (operator === 'in' && !(Array.isArray(value) && value.length <= MAX_FILTER_VALUES))
        throw invalidValue(`${name}.in`, `must be a list of at most ${MAX_FILTER_VALUES} values`);
      if (operator === 'empty' && typeof value !== 'boolean')
        throw invalidValue(`${name}.empty`, 'must be true or false');
    }
    if (tests.length > 0) checked.set(key, Object.fromEntries(tests));
  }
  return checked;
}

export function isWholeDay(type: ColumnType, value: unknown): value is string {
  return type.kind === 'timestamp' && typeof value === 'string' && isDay(value);
}

/** A value as the column is compared with it. Text may be longer than the column. */
export function filterValue(key: string, type: ColumnType, value: unknown): unknown {
  const field = `filter.${key}`;
  if (value === null) throw invalidValue(field, 'must not be null. Use the operator empty');
  // PostgreSQL would read it in the server's time zone.
  if (type.kind === 'timestamp' && typeof value === 'string' && !HAS_OFFSET.test(value))
    throw invalidValue(field, 'must be a day, or a time with its offset');
  return toColumnValue({ field, type: type.kind === 'string' ? { kind: 'text' } : type }, value);
}
