import { constraintName, snakeCase, unambiguousName } from './naming.ts';
import type { Table } from './table.ts';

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
    ...(table.isTenantOwned && table.hasSoftDeletes ? [live] : []),
    ...[...unique, ...(table.options.unique ?? [])].map((fields) => index(fields, true)),
    ...[...plain, ...(table.options.indexes ?? [])].map((fields) => index(fields, false)),
  ];
  return [...new Map(all.map((each) => [each.fallbackName, each])).values()];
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
