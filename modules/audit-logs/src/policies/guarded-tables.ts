import type { TableModel, TableQuery } from '@mortise/db';
import {
  baseModelOf,
  findTable,
  relationsOf,
  type Table,
  tablesWithPolicy,
} from '@mortise/db/tooling';

/** The tables with a policy, except join tables, whose changes are recorded for their owners. */
export function guardedTables(): Table[] {
  const tables = new Set(tablesWithPolicy().map(({ fullName }) => findTable(fullName) as Table));
  const joinTables = [...tables]
    .flatMap((table) => [...relationsOf(table).values()])
    .flatMap((relation) => (relation.kind === 'manyToMany' ? relation.through.table : []));
  return [...tables.difference(new Set(joinTables))];
}

/** The ids of the rows that the caller can see, soft-deleted ones included. */
export function visibleIds(table: Table): TableQuery<TableModel> {
  const query = baseModelOf(table).query() as TableQuery<TableModel>;
  return (table.hasSoftDeletes ? query.withDeleted() : query).select('id');
}

export async function visibleAmong(table: Table, given: Iterable<string>): Promise<string[]> {
  const ids = [...given].filter((id) => table.fitsId(id));
  if (ids.length === 0) return [];
  const rows = await visibleIds(table).whereRaw('id = any(?)', [ids]);
  return rows.map(({ id }) => String(id));
}
