import { constraintName, snakeCase } from './naming.ts';
import type { Table } from './table.ts';

export interface Index {
  readonly name: string;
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
    const name = constraintName(table.name, fields, isUnique ? 'key' : 'idx');
    return { name, unique: isUnique, fields, target: columnList(covered) + liveOnly };
  };
  // With it, a list and its count read only the index of one tenant's live rows.
  const live = {
    name: constraintName(table.name, [], 'live'),
    unique: false,
    fields: ['id'],
    target: `${columnList(['tenantId', 'id'])} where not is_deleted`,
  };
  return [
    ...(table.isTenantOwned && table.hasSoftDeletes ? [live] : []),
    ...[...unique, ...(table.options.unique ?? [])].map((fields) => index(fields, true)),
    ...[...plain, ...(table.options.indexes ?? [])].map((fields) => index(fields, false)),
  ];
}

/** The fields behind a constraint that PostgreSQL names in an error. */
export function constrainedFields(table: Table, constraint: string): readonly string[] {
  if (constraint === constraintName(table.name, [], 'pkey')) return ['id'];
  const field = [...table.columns.keys()].find((name) =>
    ['fkey', 'check'].some((suffix) => constraintName(table.name, [name], suffix) === constraint),
  );
  if (field) return [field];
  return indexesOf(table).find((index) => index.name === constraint)?.fields ?? [];
}
