import type { Knex } from 'knex';
import { describeChange } from '../changes/change.ts';
import type { Result, Row } from '../connection/statement.ts';
import { missingReference } from '../connection/translate-error.ts';
import { ConstraintError, VersionConflictError } from '../errors.ts';
import { currentDatabase, currentScope } from '../scope/scope.ts';
import { savepoint, unitOfWork } from '../units/unit-of-work.ts';
import type { Supervisor } from './knex-internals.ts';
import { type RowCapture, withoutCapture } from './row-capture.ts';
import type { TableUse } from './table-use.ts';

export interface Write {
  readonly use: TableUse;
  readonly capture: RowCapture;
  /** The values being written. */
  readonly rows: readonly Row[];
  /** How many rows an upsert has to reach. */
  readonly mustWrite?: number;
  newQuery(): Knex.QueryBuilder;
  /** For an update or a delete: the rows that it aims at. */
  matching?(): Knex.QueryBuilder;
}

/** The part of a write's rules that one statement cannot express. */
export function superviseWrite(write: Write): Supervisor {
  return async (run) => {
    await refuseDeletedReferences(write);
    const result = await (write.mustWrite ? runUpsert(run, write.mustWrite) : run());
    if (result.rowCount === 0) await refuseStaleVersion(write);
    await report(write, result);
    return result;
  };
}

/** A write and its report stand or fall together, even outside a unit of work. */
export function runSupervised(supervise: Supervisor, run: () => Promise<Result>): Promise<Result> {
  return currentScope().frame ? supervise(run) : unitOfWork(() => supervise(run));
}

/** A foreign key accepts a soft-deleted row. A reference that a row already holds may stay. */
async function refuseDeletedReferences({ use, rows, newQuery, matching }: Write): Promise<void> {
  for (const [field, { type }] of use.table.columns) {
    const target = type.kind === 'reference' ? use.table.referencedBy(type) : undefined;
    if (!target?.hasSoftDeletes) continue;
    const ids = rows.map((row) => row[field]).filter((id) => typeof id === 'string');
    if (ids.length === 0) continue;
    const live = await newQuery().from(target.fullName).whereRaw('id = any(?)', [ids]).pluck('id');
    const missing = ids.find(
      (id) => !live.includes(id.toLowerCase()) && !rows.some((row) => row.id === id),
    );
    if (!missing) continue;
    const holders: Row[] | undefined = await matching?.().distinct(field);
    if (!holders || holders.some((holder) => holder[field] !== missing))
      throw missingReference([field]);
  }
}

/** An upsert skips a conflicting row that it may not see. That must not pass for success. */
function runUpsert(run: () => Promise<Result>, rowCount: number): Promise<Result> {
  const checked = async () => {
    const result = await run();
    if (result.rowCount === rowCount) return result;
    throw new ConstraintError('duplicate', ['id'], 'This id is already taken.');
  };
  return rowCount === 1 ? checked() : savepoint(checked);
}

async function refuseStaleVersion({ capture, matching }: Write): Promise<void> {
  const expected = capture.expectedVersion;
  if (expected === undefined || !matching) return;
  const versions: number[] = await matching().pluck('version');
  const actual = versions.find((version) => version !== expected);
  if (actual !== undefined) throw new VersionConflictError(expected, actual);
}

async function report({ use, capture }: Write, result: Result): Promise<void> {
  const captured = result.rows.map((row) => capture.read(row));
  result.rows = result.rows.map(withoutCapture);
  const [first] = captured;
  if (!first) return;
  const onStamped = use.options.onStamped as ((values: Row) => void) | undefined;
  if (onStamped && first.after) {
    onStamped(Object.fromEntries([...use.table.managed].map((key) => [key, first.after?.[key]])));
  }
  if (!capture.feedsChanges) return;
  const changes = captured.map(({ before, after }) => describeChange(use.table, before, after));
  for (const listener of currentDatabase().changeListeners) await listener(changes);
}
