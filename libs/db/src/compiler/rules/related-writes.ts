import type { Knex } from 'knex';
import type { Result } from '../../driver/pg/round-trip.ts';
import { ConstraintError } from '../../errors/errors.ts';
import { CASCADE, type Cascade, cascadeIn, RULES_APPLIED } from '../../schema/internal-options.ts';
import { type BelongsToRelation, relationsOf } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import { withoutPolicies } from '../../work/actor.ts';
import { requireDatabase } from '../../work/scope.ts';
import { amongReferrers, applyRulesOfReferrers, installedReferrersOf } from './delete-rules.ts';
import { lockLiveRows } from './references.ts';
import type { TableUse } from './table-use.ts';

// A delete or a restore that concerns other tables. It locks its rows first, so that the rules and
// the write itself act on the same ones.

export type RelatedKind = 'softDelete' | 'delete' | 'restore';

export interface RelatedWrite {
  readonly use: TableUse;
  readonly kind: RelatedKind;
  visibleRows(): Knex.QueryBuilder;
  /** Throws unless the caller may make the write on each of these rows. */
  authorize(ids: readonly string[]): Promise<void>;
  /** Runs the caller's statement on these rows alone. */
  writeRows(ids: readonly string[], cascade?: Cascade): Promise<Result>;
}

let lastDeletionTime = 0;

export function concernsOtherTables({ table, options }: TableUse, kind: RelatedKind): boolean {
  if (RULES_APPLIED in options) return false;
  if (kind === 'delete' && table.files.size > 0) return true;
  if (kind === 'restore' && parentsOf(table).length > 0) return true;
  return installedReferrersOf(table.fullName).length > 0;
}

export async function runRelatedWrite(write: RelatedWrite): Promise<Result> {
  const { use, kind } = write;
  const fields =
    kind === 'restore' ? ['deletedAt', ...parentsOf(use.table).map(({ field }) => field)] : [];
  const columns = ['id', ...fields].map((field) => use.ref(field));
  const locked: Row[] = await write.visibleRows().select(columns).forUpdate();
  const ids = locked.map(({ id }) => String(id));
  // By id, since the caller's conditions and limit may pick other rows a second time.
  await write.authorize(ids);
  if (kind === 'restore') return restore(write, locked);
  return kind === 'delete' ? purge(write, ids) : softDelete(write, ids);
}

async function softDelete({ use, writeRows }: RelatedWrite, ids: string[]): Promise<Result> {
  const deletedAt = cascadeIn(use.options)?.deletedAt ?? nextDeletionTime();
  const result = await writeRows(ids, { deletedAt });
  await amongReferrers(use.table, () =>
    applyRulesOfReferrers(use.table.fullName, ids, { kind: 'soft', deletedAt }),
  );
  return result;
}

/** Later than every delete so far, so that a restore can tell its own cascade from those. */
function nextDeletionTime(): Date {
  const earliest = Date.now() + 1;
  const isCatchingUp = lastDeletionTime >= earliest && lastDeletionTime - earliest < 1000;
  lastDeletionTime = isCatchingUp ? lastDeletionTime + 1 : earliest;
  return new Date(lastDeletionTime);
}

async function purge({ use, writeRows }: RelatedWrite, ids: string[]): Promise<Result> {
  const { table } = use;
  const purging = [...(cascadeIn(use.options)?.purging ?? []), ...ids];
  await amongReferrers(table, () =>
    applyRulesOfReferrers(table.fullName, ids, { kind: 'hard', purging }),
  );
  const result = await writeRows(ids);
  const { hooks } = requireDatabase();
  if (table.files.size > 0 && ids.length > 0)
    await amongReferrers(table, () => hooks.onPurge?.(table.fullName, ids));
  return result;
}

async function restore({ use, writeRows }: RelatedWrite, locked: Row[]): Promise<Result> {
  const { table } = use;
  const rows = await withoutPolicies(() => withLiveParents(use, locked));
  const ids = rows.map(({ id }) => String(id));
  const result = await writeRows(ids);
  const children = installedReferrersOf(table.fullName).filter(
    (referrer) => referrer.onDelete === 'cascade' && referrer.table.hasSoftDeletes,
  );
  const deletionTimes = rows.map(({ deletedAt }) => deletedAt as Date);
  for (const child of ids.length > 0 ? children : []) {
    await amongReferrers(table, () =>
      requireDatabase()
        .queryOn(child.table, { restore: true, [CASCADE]: {} })
        .whereRaw('?? = any(?)', [child.field, ids])
        .whereRaw('(??::text, deleted_at) in (select * from unnest(?::text[], ?::timestamptz[]))', [
          child.field,
          ids,
          deletionTimes,
        ])
        .update({ isDeleted: false }),
    );
  }
  return result;
}

/** A cascade leaves a row deleted whose other parent is deleted too. A direct restore is refused. */
async function withLiveParents({ table, options }: TableUse, locked: Row[]): Promise<Row[]> {
  let rows = locked;
  for (const { field, target } of parentsOf(table)) {
    const restoredToo = new Set(target.table === table ? locked.map(({ id }) => id) : []);
    const needsParent = (row: Row) => row[field] !== null && !restoredToo.has(row[field]);
    const parentIds = rows.filter(needsParent).map((row) => String(row[field]));
    if (parentIds.length === 0) continue;
    const isLive = await lockLiveRows(target, parentIds);
    const restorable = rows.filter((row) => !needsParent(row) || isLive(String(row[field])));
    if (restorable.length < rows.length && !cascadeIn(options)) {
      const message = `${field} refers to a record that is deleted. Restore that first.`;
      throw new ConstraintError('missing_reference', [field], message);
    }
    rows = restorable;
  }
  return rows;
}

function parentsOf(table: Table): BelongsToRelation[] {
  return [...relationsOf(table).values()].filter((relation) => relation.kind === 'belongsTo');
}
