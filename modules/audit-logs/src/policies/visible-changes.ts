import { currentKnex, type Specification } from '@mortise/db';
import { seesAllRows, type Table } from '@mortise/db/tooling';
import { Entry } from '../models/entry.ts';
import { guardedTables, visibleAmong, visibleIds } from './guarded-tables.ts';

interface Narrowing {
  readonly entity?: string;
  readonly entityId?: string;
}

/** Leaves out the changes to rows that a policy hides from the caller, and to rows that are gone. */
export async function visibleChanges({
  entity,
  entityId,
}: Narrowing): Promise<Specification<Entry>> {
  const conditions: { sql: string; bindings: unknown[] }[] = [];
  for (const table of guardedTables()) {
    if (seesAllRows(table) || (entity && entity !== table.fullName)) continue;
    const isBeside = currentKnex(table.schema) === currentKnex(Entry.table.schema);
    // A CASE, since only this table's ids can be cast to its type.
    const test = isBeside ? 'exists ?' : 'entity_id = any(?)';
    conditions.push({
      sql: `case when kind = 'change' and entity = ? then ${test} else true end`,
      bindings: [table.fullName, isBeside ? rowOfEntry(table) : await loadIds(table, entityId)],
    });
  }
  return (query) => {
    for (const { sql, bindings } of conditions) query.whereRaw(sql, bindings);
  };
}

function rowOfEntry(table: Table): unknown {
  const idType = table.options.existing?.id ?? 'uuid';
  return visibleIds(table).whereRaw(`id = audit_logs.entry.entity_id::${idType}`).toKnexQuery();
}

async function loadIds(table: Table, entityId: string | undefined): Promise<string[]> {
  if (entityId) return visibleAmong(table, [entityId]);
  const rows = await visibleIds(table);
  return rows.map(({ id }) => String(id));
}
