import { hasListIndexes, isAlphabetical, listIndexedFields, sortColumnsOf } from './listing.ts';
import { constraintName, snakeCase, unambiguousName } from './naming.ts';
import type { Table } from './table.ts';

/** Sorts alphabetically in most languages. A server that lacks it gets the next best. */
export const ALPHABETICAL = '"und-x-icu"';

export interface Index {
  /** Two indexes can have the same name, as those on `teamName` and on `team` and `name` do. */
  readonly name: string;
  /** For when something else has `name`. */
  readonly fallbackName: string;
  readonly unique: boolean;
  /** The fields as the model names them. */
  readonly fields: readonly string[];
  /** `(columns) where …`, which is also what ON CONFLICT needs to find the index. */
  readonly target: string;
}

export function columnList(fields: readonly string[]): string {
  return `(${fields.map((field) => `"${snakeCase(field)}"`).join(', ')})`;
}

export function indexesOf(table: Table): Index[] {
  const columns = [...table.columns];
  const unique = columns.filter(([, column]) => column.unique).map(([field]) => [field]);
  const plain = columns
    .filter(([, column]) => !column.unique && (column.indexed || column.type.kind === 'reference'))
    .map(([field]) => [field]);

  const index = (fields: readonly string[], isUnique: boolean): Index => {
    const covered = table.isTenantOwned ? [...new Set(['tenantId', ...fields])] : fields;
    const liveOnly = isUnique && table.hasSoftDeletes ? ' where not is_deleted' : '';
    const names = namesOf(table, fields, isUnique ? 'key' : 'idx');
    return { ...names, unique: isUnique, fields, target: columnList(covered) + liveOnly };
  };
  // With it, a list and its count read only the index of one tenant's live rows.
  const live = {
    ...namesOf(table, [], 'live'),
    unique: false,
    fields: ['id'],
    target: `${columnList(['tenantId', 'id'])} where not is_deleted`,
  };
  const all = [
    ...(table.isTenantOwned && table.hasSoftDeletes && !hasListIndexes(table) ? [live] : []),
    ...[...unique, ...(table.options.unique ?? [])].map((fields) => index(fields, true)),
    ...[...plain, ...(table.options.indexes ?? [])].map((fields) => index(fields, false)),
    ...listIndexesOf(table),
  ];
  return [...new Map(all.map((each) => [each.fallbackName, each])).values()];
}

/**
 * A list of a tenant's table sorts its ids with `nulls first`, which changes no order. But the
 * primary key cannot serve that, so no plan walks it through the rows of other tenants.
 */
export function sortsIdsApart(table: Table): boolean {
  return table.isTenantOwned && hasListIndexes(table);
}

function listIndexesOf(table: Table): Index[] {
  if (!hasListIndexes(table)) return [];
  const live = table.hasSoftDeletes ? ' where not is_deleted' : '';
  const index = (fields: string[], suffix: string, condition: string): Index => {
    const columns = fields.flatMap((field) => {
      const collation = isAlphabetical(table, field) ? ` collate ${ALPHABETICAL}` : '';
      return sortColumnsOf(table, field).map((name) => `"${snakeCase(name)}"${collation}`);
    });
    const all = sortsIdsApart(table)
      ? ['"tenant_id"', ...columns, '"id" nulls first']
      : [...columns, '"id"'];
    const target = `(${all.join(', ')})${condition}`;
    return { ...namesOf(table, fields, suffix), unique: false, fields, target };
  };
  const unknown = table.options.sorts?.find((field) => !table.columns.has(field));
  if (unknown) throw table.definitionError(`sorts names "${unknown}", which is not a column`);
  return [
    ...(table.isTenantOwned ? [index([], 'list', live)] : []),
    ...(table.hasSoftDeletes ? [index([], 'bin', ' where is_deleted')] : []),
    ...listIndexedFields(table).map((field) => index([field], 'list', live)),
  ];
}

export function namesOf(
  { name: table }: Table,
  fields: readonly string[],
  suffix: string,
): { name: string; fallbackName: string } {
  return {
    name: constraintName(table, fields, suffix),
    fallbackName: unambiguousName(table, fields, suffix),
  };
}

/** The fields behind a constraint that PostgreSQL names in an error, if the name identifies them. */
export function constrainedFields(table: Table, constraint: string): readonly string[] {
  const isNamed = ({ name, fallbackName }: Pick<Index, 'name' | 'fallbackName'>) =>
    constraint === name || constraint === fallbackName;
  if (isNamed(namesOf(table, [], 'pkey'))) return ['id'];
  const field = [...table.columns.keys()].find((name) =>
    ['fkey', 'check'].some((suffix) => isNamed(namesOf(table, [name], suffix))),
  );
  if (field) return [field];
  const [index, another] = indexesOf(table).filter(isNamed);
  return index && !another ? index.fields : [];
}
