import type { Knex } from 'knex';
import type { Result } from '../../driver/pg/round-trip.ts';
import { missingReference } from '../../driver/translate-error.ts';
import { ConstraintError, VersionConflictError } from '../../errors/errors.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import { AUTHORIZED } from '../../schema/internal-options.ts';
import { snakeCase } from '../../schema/naming.ts';
import type { Target } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import { withoutPolicies } from '../../work/actor.ts';
import { currentScope, requireDatabase } from '../../work/scope.ts';
import { savepoint, unitOfWork } from '../../work/unit-of-work.ts';
import { visibilityColumn } from '../policies/visible-references.ts';
import { PERMITTED, rowDenied } from './authorize-write.ts';
import { describeChange } from './describe-change.ts';
import { holdLiveRows, needsCheck, referencesIn } from './references.ts';
import { type CapturedRow, type RowCapture, withoutHiddenColumns } from './row-capture.ts';
import type { TableUse } from './table-use.ts';

/** Wraps the run of a write, to check it beforehand and report it afterwards. */
export type Supervisor = (run: () => Promise<Result>) => Promise<Result>;

export interface Write {
  readonly use: TableUse;
  readonly capture: RowCapture;
  /** The values being written. */
  readonly rows: readonly Row[];
  /** How many rows an upsert has to reach. */
  readonly mustWrite?: number;
  /** The rule of the policy whose outcome the write returns for each row, if it has to. */
  readonly checkedRule?: 'create' | 'updateTo';
  /** Throws if the caller may not change a row that the write targets. */
  authorize?(): Promise<void>;
  /** For an update or a delete: the rows that it targets. */
  matching?(): Knex.QueryBuilder;
}

interface Outcome {
  readonly result: Result;
  readonly captured: readonly CapturedRow[];
}

/** The part of a write's rules that one statement cannot express. */
export function superviseWrite(write: Write): Supervisor {
  return async (run) => {
    const { capture, mustWrite = 0 } = write;
    if (write.authorize) await write.authorize();
    const references = referencesIn(write.use.table, write.rows);
    for (const field of references.keys()) {
      if (write.rows.every((row) => !row[field])) references.delete(field);
    }
    for (const [field, target] of references) await checkBeforehand(write, field, target);

    const runChecked = async () => {
      const result = await run().catch((error) => Promise.reject(withComputedFields(write, error)));
      const outcome = { result, captured: result.rows.map((row) => capture.read(row)) };
      await checkAfterwards(write, references, outcome);
      return outcome;
    };
    const mayNeedUndoing =
      mustWrite > 1 ||
      !!write.checkedRule ||
      capture.watchedReferences.some((field) => references.has(field));
    const { result, captured } = await (mayNeedUndoing ? savepoint(runChecked) : runChecked());

    if (result.rowCount === 0) await refuseStaleVersion(write);
    result.rows = withMasks(write.use, result.rows.map(withoutHiddenColumns));
    await report(write, captured);
    return result;
  };
}

/** A write and its report commit or roll back together, even outside a unit of work. */
export function runSupervised(supervise: Supervisor, run: () => Promise<Result>): Promise<Result> {
  return currentScope().frame ? supervise(run) : unitOfWork(() => supervise(run));
}

async function checkBeforehand(write: Write, field: string, target: Target): Promise<void> {
  const { use, capture, rows } = write;
  currentScope().frame?.unit.referredTables.add(target.name);
  if (!needsCheck(target) || capture.watchedReferences.includes(field)) return;
  const isOwnTable = target.name === use.table.fullName;
  const newIds = new Set(isOwnTable ? rows.map(({ id }) => String(id).toLowerCase()) : []);
  const ids = rows
    .map((row) => row[field])
    .filter((id) => id !== undefined && id !== null)
    .map(String)
    .filter((id) => !newIds.has(id.toLowerCase()));
  const hold = () => holdLiveRows(target, field, ids);
  // A record's links are saved after it, when its own write may have hidden it from the caller.
  const isOwnRecord = AUTHORIZED in use.options && field === `${use.table.policy?.follows}Id`;
  await (isOwnRecord ? withoutPolicies(hold) : hold());
}

async function checkAfterwards(
  { use, capture, mustWrite, checkedRule }: Write,
  references: ReadonlyMap<string, Target>,
  outcome: Outcome,
): Promise<void> {
  const { result } = outcome;
  if (checkedRule && !result.rows.every((row) => row[PERMITTED]))
    throw rowDenied(use.table, checkedRule);
  // An upsert skips a conflicting row that it may not see. That must not look like success.
  if (mustWrite && result.rowCount !== mustWrite) {
    throw new ConstraintError('duplicate', ['id'], 'This id is already taken.');
  }
  for (const [field, target] of references) {
    const index = capture.watchedReferences.indexOf(field);
    if (index >= 0)
      await checkChangedReference(use, outcome, field, target, visibilityColumn(index));
  }
}

async function checkChangedReference(
  use: TableUse,
  { result, captured }: Outcome,
  field: string,
  target: Target,
  column: string,
): Promise<void> {
  const changed = captured.flatMap(({ before, after }, index) => {
    const id = after?.[field];
    return typeof id === 'string' && id !== before?.[field]
      ? { id, wasVisible: result.rows[index]?.[column] }
      : [];
  });
  const newIds = new Set(captured.map(({ before, after }) => !before && after?.id));
  const isOwnNewRow = (id: string) => target.table === use.table && newIds.has(id);
  if (changed.some(({ id, wasVisible }) => wasVisible === false && !isOwnNewRow(id)))
    throw missingReference([field]);
  const hold = () =>
    holdLiveRows(
      target,
      field,
      changed.map(({ id }) => id),
    );
  // Where the statement has applied the policy, only the lock is left to take.
  await (changed[0]?.wasVisible === undefined ? hold() : withoutPolicies(hold));
}

function withMasks({ hiddenFields }: TableUse, rows: Row[]): Row[] {
  for (const column of hiddenFields.map(snakeCase)) {
    for (const row of rows) if (column in row) row[column] = null;
  }
  return rows;
}

/** Given values were checked by field, so one that PostgreSQL cannot store came from SQL. */
function withComputedFields({ use, rows }: Write, error: unknown): unknown {
  const isUnnamed = error instanceof ConstraintError && error.fields.length === 0;
  if (!isUnnamed || !/^2200[13]$/.test((error.cause as { code?: string })?.code ?? ''))
    return error;
  const fields = [...use.table.columns.keys()].filter(
    (field) => !use.table.managed.has(field) && rows.some((row) => isSql(row[field])),
  );
  if (fields.length === 0) return error;
  const message = `${fields.join(' or ')} would be too large for its column.`;
  return new ConstraintError('invalid', fields, message, { cause: error.cause });
}

async function refuseStaleVersion({ capture, matching }: Write): Promise<void> {
  const expected = capture.expectedVersion;
  if (expected === undefined || !matching) return;
  const versions: number[] = await matching().pluck('version');
  const actual = versions.find((version) => version !== expected);
  if (actual !== undefined) throw new VersionConflictError(expected, actual);
}

async function report({ use, capture }: Write, captured: readonly CapturedRow[]): Promise<void> {
  const [first] = captured;
  if (!first) return;
  const onStamped = use.options.onStamped as ((values: Row) => void) | undefined;
  if (onStamped && first.after) {
    onStamped(Object.fromEntries([...use.table.managed].map((key) => [key, first.after?.[key]])));
  }
  if (!capture.feedsChanges) return;
  const changes = captured.map(({ before, after }) => describeChange(use.table, before, after));
  for (const listener of requireDatabase().changeListeners) await listener(changes);
}
