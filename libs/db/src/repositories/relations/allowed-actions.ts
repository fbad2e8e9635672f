import { tableUseOf } from '../../compiler/knex/find-table-use.ts';
import { readOnlyFieldsOf } from '../../compiler/policies/field-rules.ts';
import { asBoolean } from '../../compiler/policies/verdict.ts';
import { rowsWithIds } from '../../compiler/rules/references.ts';
import type { TableUse } from '../../compiler/rules/table-use.ts';
import { currentKnex } from '../../database/database.ts';
import { UNMASKED } from '../../schema/internal-options.ts';
import type { Table } from '../../schema/table.ts';

/** What a record's policy lets the caller do with it. Endpoints' permissions come on top. */
export interface Allowed {
  /** Whether the caller may change the record. */
  update: boolean;
  /** Whether the caller may delete or restore it. */
  delete: boolean;
  /** The fields that the caller may not change. */
  readOnly: string[];
}

/** For those of the rows that the caller can see, in one query. */
export async function allowedActions(
  table: Table,
  ids: readonly string[],
  { withDeleted = false } = {},
): Promise<Map<string, Allowed>> {
  if (ids.length === 0) return new Map();
  const use = useOf(table);
  const options = { [UNMASKED]: true, ...(withDeleted && { deleted: 'include' }) };
  const columns = (['update', 'delete'] as const).map((action) =>
    use.sql('? as ??', [asBoolean(use, use.verdict(action)), action]),
  );
  const rows: (Allowed & { id: unknown })[] = await rowsWithIds(table, ids, options).select(
    use.ref('id'),
    ...columns,
  );
  const readOnly = readOnlyFieldsOf(table);
  return new Map(rows.map(({ id, ...actions }) => [String(id), { ...actions, readOnly }]));
}

/** Like `allowedActions` for rows that were just read, which needs no query if all are alike. */
export async function allowedForRows(
  table: Table,
  ids: readonly string[],
): Promise<(id: string) => Allowed> {
  const use = useOf(table);
  const readOnly = readOnlyFieldsOf(table);
  const update = use.verdict('update');
  const remove = use.verdict('delete');
  if (typeof update === 'boolean' && typeof remove === 'boolean')
    return () => ({ update, delete: remove, readOnly });
  const byId = await allowedActions(table, ids, { withDeleted: true });
  // A write may have moved its row out of the caller's sight.
  return (id) => byId.get(id) ?? { update: false, delete: false, readOnly };
}

/** Whether the caller's policy lets them read every row, whatever it holds. */
export function seesAllRows(table: Table): boolean {
  return useOf(table).verdict('read') === true;
}

function useOf(table: Table): TableUse {
  return tableUseOf(currentKnex(table.schema), table);
}
