import type { Knex } from 'knex';
import { missingReference } from '../../driver/translate-error.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';

// A foreign key accepts a soft-deleted row, so references to such tables are checked here. The
// check takes the foreign key's own lock, which a soft delete waits for and which waits for one.

/** The tables that these rows refer to, by the referring field. */
export function referencesIn(table: Table, rows: readonly Row[]): Map<string, Table> {
  const references = new Map<string, Table>();
  for (const [field, { type }] of table.columns) {
    if (type.kind !== 'reference' || rows.every((row) => row[field] === undefined)) continue;
    const target = table.referencedBy(type);
    if (target) references.set(field, target);
  }
  return references;
}

/**
 * The references to check after the write. A row may keep the one that it has, and SQL shows its
 * value only once it has run, so only the ids of a plain insert can be checked beforehand.
 */
export function referencesToWatch(
  table: Table,
  rows: readonly Row[],
  isPlainInsert: boolean,
): string[] {
  return [...referencesIn(table, rows)]
    .filter(([, target]) => target.hasSoftDeletes)
    .map(([field]) => field)
    .filter((field) => !isPlainInsert || rows.some((row) => isSql(row[field])));
}

/** Refuses ids of deleted rows, and keeps the others from being deleted until the unit ends. */
export async function holdLiveRows(
  query: Knex.QueryBuilder,
  target: Table,
  field: string,
  ids: readonly string[],
): Promise<void> {
  const wanted = [...new Set(ids.map((id) => id.toLowerCase()))];
  if (wanted.length === 0) return;
  const live = await query
    .from(target.fullName)
    .whereRaw('id = any(?)', [wanted])
    .forKeyShare()
    .pluck('id');
  if (live.length < wanted.length) throw missingReference([field]);
}
