import type { Knex } from 'knex';
import { AccessDeniedError } from '../../errors/errors.ts';
import type { PolicyAction } from '../../schema/policy-rules.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import { readOnlyError } from '../policies/field-rules.ts';
import { isNarrowerThanRead } from '../policies/row-rules.ts';
import { asBoolean } from '../policies/verdict.ts';
import type { TableUse } from './table-use.ts';

export interface ChangeRequest {
  readonly use: TableUse;
  readonly action: 'update' | 'delete';
  /** The read-only fields that the write repeats, with their values. */
  readonly repeated: Row;
  /** The rows that the write targets and the caller can see. */
  visibleRows(): Knex.QueryBuilder;
}

/**
 * Refuses the whole write if it targets a row that the caller can see and may not change. The write
 * itself has the rule as a filter too, so a row that changes in between is left alone.
 */
export async function authorizeChange(request: ChangeRequest): Promise<void> {
  const { use, action, repeated } = request;
  const verdict = !isNarrowerThanRead(use.table, action) || use.verdict(action);
  const fields = Object.keys(repeated);
  if (verdict === true && fields.length === 0) return;

  const tests = [
    asBoolean(use, verdict),
    ...fields.map((field) =>
      use.sql('?? is not distinct from ?', [use.ref(field), repeated[field]]),
    ),
  ];
  const rows = request
    .visibleRows()
    .select(tests.map((test, index) => use.sql(`? as "test${index}"`, [test])));
  const allPass = tests.map((_, index) => `bool_and("test${index}")`).join(', ');
  const { rows: outcomes } = await rows.client.raw(
    `select array[${allPass}] as passed from ? as "~rows"`,
    [rows],
  );
  const [mayChange, ...areUnchanged]: (boolean | null)[] = outcomes[0].passed;
  if (mayChange === false) throw rowDenied(use.table, action);
  const changed = fields.filter((_, index) => areUnchanged[index] === false);
  if (changed.length > 0) throw readOnlyError(changed);
}

/** The column of a write's RETURNING list that says whether the caller may have written the row. */
export const PERMITTED = '~permitted';

export function rowDenied({ name }: Table, action: PolicyAction): AccessDeniedError {
  const record = name.replaceAll('_', ' ');
  const messages = {
    read: `You may not read this ${record}.`,
    create: `You may not create this ${record}.`,
    update: `You may not change this ${record}.`,
    updateTo: `You may not give this ${record} these values.`,
    delete: `You may not delete or restore this ${record}.`,
  };
  return new AccessDeniedError(messages[action]);
}
