import type { Table } from '../../schema/table.ts';
import { activePolicyOf } from '../../work/actor.ts';
import { verdictFor } from './row-rules.ts';
import { type Subject, someRow, type Verdict } from './verdict.ts';

/** The column of a write's RETURNING list that says whether the caller could see what a watched field refers to. */
export function visibilityColumn(index: number): string {
  return `~visible${index}`;
}

/**
 * Whether the caller can see the row that a field refers to, unless no policy hides any. A write has
 * to ask within its own statement, which reads the rows as they were. Afterwards, a rule such as
 * "projects in which I have a task" would hold because of the write itself.
 */
export function verdictOnReference(
  subject: Subject,
  field: string,
  target: Table | undefined,
): Verdict | undefined {
  if (!target || !activePolicyOf(target)) return undefined;
  const link = { table: target, field: 'id', ownField: field };
  return someRow(subject, link, (row) => verdictFor(row, 'read'));
}
