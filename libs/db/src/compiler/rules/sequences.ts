import { counterTableOf } from '../../schema/implicit-tables.ts';
import { fieldOf } from '../../schema/naming.ts';
import type { Row } from '../../schema/row.ts';
import { withoutPolicies } from '../../work/actor.ts';
import { requireDatabase, withTenant } from '../../work/scope.ts';
import type { TableUse } from './table-use.ts';

/**
 * Gives new rows their running numbers. The counter stays locked until the unit of work ends and is
 * rolled back with it, so no number is skipped or given twice.
 */
export async function withSequenceNumbers(use: TableUse, given: readonly Row[]): Promise<Row[]> {
  const { table } = use;
  const rows = given.map((row) =>
    Object.fromEntries(
      Object.entries(row).filter(([key]) => !table.sequences.includes(fieldOf(key))),
    ),
  );
  const byTenant = Map.groupBy(rows, (row) => use.newRow(row).tenantId as string | undefined);
  for (const [tenantId, ofTenant] of byTenant) {
    for (const field of table.sequences) {
      const reserve = () => withoutPolicies(() => reserveNumbers(use, field, ofTenant.length));
      const first = await (table.isTenantOwned
        ? withTenant(tenantId as string, reserve)
        : reserve());
      for (const [index, row] of ofTenant.entries()) row[field] = first + index;
    }
  }
  return rows;
}

/** Returns the first of `count` numbers. */
async function reserveNumbers(use: TableUse, name: string, count: number): Promise<number> {
  const database = requireDatabase();
  const counter = counterTableOf(use.table);
  const advanced = { value: use.sql('?? + ?', [`${counter.fullName}.value`, count]) };
  const [existing] = await database.queryOn(counter).where({ name }).update(advanced, 'value');
  if (existing) return existing.value - count + 1;

  // A migration may have numbered the rows that were there before the column.
  const [{ max }] = await database.queryOn(use.table, { deleted: 'include' }).max(name);
  const [created] = await database
    .queryOn(counter)
    .insert({ name, value: (max ?? 0) + count }, 'value')
    .onConflict('name')
    .merge(advanced);
  return created.value - count + 1;
}
