import { createHash } from 'node:crypto';
import type { ColumnDefinition } from './columns/column.ts';
import type { Listing } from './listing-definition.ts';
import { MAX_IDENTIFIER, snakeCase } from './naming.ts';
import type { Table } from './table.ts';

/** Ends the name of a generated column that stands in for a decimal in indexes. */
export const KEY_SUFFIX = '~key';
/** Ends the name of the table that holds the words of another's rows. */
export const WORDS_SUFFIX = '~words';
/** An entry of an index holds about 2,700 bytes, and a character takes up to four. */
export const MAX_INDEXED_CHARACTERS = 650;
/** A word index cuts longer words, so that each fits into an entry. */
export const MAX_WORD_LENGTH = 100;
/** No two decimals of up to this many digits become the same double. */
const EXACT_DIGITS = 15;

/** The column behind a list's key, which is a column or a `belongsTo`. */
export function fieldOfKey(table: Table, key: string): string {
  return table.declaredRelations.get(key)?.kind === 'belongsTo' ? `${key}Id` : key;
}

/** Whether a column holds words, which are sorted alphabetically, and not the id of a relation. */
export function isAlphabetical(table: Table, field: string): boolean {
  const isRelation = field.endsWith('Id') && table.declaredRelations.has(field.slice(0, -2));
  const kind = table.columns.get(field)?.type.kind;
  return !isRelation && field !== 'tenantId' && (kind === 'string' || kind === 'text');
}

export function hasListIndexes(table: Table): boolean {
  return table.listings.length > 0 && !table.options.existing;
}

/** The columns that have an index for sorting and filtering. */
export function listIndexedFields(table: Table): string[] {
  if (!hasListIndexes(table)) return [];
  const fields = table.listings.flatMap(({ sortable, filterable, indexed }) =>
    [...sortable, ...filterable].flatMap((key) => {
      const field = fieldOfKey(table, key);
      const column = table.columns.get(field);
      if (!column || field === 'id') return [];
      return (indexed?.[key] ?? (field !== key || fitsIndex(column))) ? field : [];
    }),
  );
  return [...new Set(fields)];
}

/**
 * Under row-level security, PostgreSQL seeks in an index only with leakproof comparisons, and those
 * of `numeric` are not. So an indexed decimal has a copy as a double, whose name this returns.
 */
export function keyColumnOf(table: Table, field: string): string | undefined {
  const isDecimal = table.columns.get(field)?.type.kind === 'decimal';
  if (!isDecimal || !listIndexedFields(table).includes(field)) return undefined;
  return withSuffix(snakeCase(field), KEY_SUFFIX);
}

/** The columns that put rows in the order of a field. All but the last may round it. */
export function sortColumnsOf(table: Table, field: string): string[] {
  const key = keyColumnOf(table, field);
  if (!key) return [field];
  const type = table.columns.get(field)?.type;
  return type?.kind === 'decimal' && type.precision <= EXACT_DIGITS ? [key] : [key, field];
}

/** A search has to look in all its columns, so they are in the word index together or not at all. */
function wantsWordIndex({ searchable, indexed }: Listing): boolean {
  return searchable.some((field) => indexed?.[field] !== false);
}

/** The columns whose words are in the table's word index. */
export function wordIndexedFields(table: Table): string[] {
  if (!hasListIndexes(table)) return [];
  const fields = table.listings.filter(wantsWordIndex).flatMap(({ searchable }) => searchable);
  return [...new Set(fields)].sort();
}

export function wordTableName(tableName: string): string {
  return withSuffix(tableName, WORDS_SUFFIX);
}

export function fitsIndex({ type }: ColumnDefinition): boolean {
  if (type.kind === 'string') return type.length <= MAX_INDEXED_CHARACTERS;
  return type.kind !== 'text' && type.kind !== 'json';
}

function withSuffix(name: string, suffix: string): string {
  if (name.length + suffix.length <= MAX_IDENTIFIER) return name + suffix;
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${name.slice(0, MAX_IDENTIFIER - suffix.length - 9)}_${hash}${suffix}`;
}
