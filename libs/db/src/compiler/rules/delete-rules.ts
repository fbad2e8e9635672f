import type { Knex } from 'knex';
import { ConstraintError } from '../../errors/errors.ts';
import type { EntityType } from '../../schema/entity.ts';
import { CASCADE, type Cascade } from '../../schema/internal-options.ts';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import { type Referrer, referrersOf } from '../../schema/referrers.ts';
import type { DeleteRule } from '../../schema/relation-definition.ts';
import type { Table } from '../../schema/table.ts';
import { isInstalled, withoutPolicies } from '../../work/actor.ts';
import { acrossTenants, currentScope, requireDatabase, type Work } from '../../work/scope.ts';
import { savepoint } from '../../work/unit-of-work.ts';

// What a delete does to the rows that refer to its own. Like a foreign key, it knows no policy.

/** A soft delete, a hard one, or the removal of a record that is not a row, such as a member. */
type Deletion = Cascade & { readonly kind: 'soft' | 'hard' | 'removal' };

export function installedReferrersOf(targetName: string): Referrer[] {
  return referrersOf(targetName).filter(({ table }) => isInstalled(table));
}

/** Runs `work` where the rows that refer to this table are: a shared row has them in every tenant. */
export function amongReferrers<T>(table: Table, work: Work<T>): Promise<T> {
  return withoutPolicies(() => (table.isTenantOwned ? work() : acrossTenants(work)));
}

export async function applyRulesOfReferrers(
  targetName: string,
  ids: readonly string[],
  deletion: Deletion,
): Promise<void> {
  if (ids.length === 0) return;
  // Someone who leaves one tenant may stay in the rows that all tenants share.
  const isForOneTenant = deletion.kind === 'removal' && !currentScope().allTenants;
  const referrers = installedReferrersOf(targetName).filter(
    ({ table }) => table.isTenantOwned || !isForOneTenant,
  );
  const withRule = (rule: DeleteRule) => referrers.filter(({ onDelete }) => onDelete === rule);
  for (const referrer of withRule('cascade')) await cascade(referrer, ids, deletion);
  for (const referrer of withRule('setNull')) {
    const rows = referringRows(referrer, ids, deletion, { deleted: 'include' });
    await rows.update({ [referrer.field]: null });
  }
  // Last, since a cascade may have deleted the rows that would object.
  for (const referrer of withRule('restrict')) await restrict(targetName, referrer, ids, deletion);
}

/**
 * Applies the `onDelete` rules of all that refers to these records. Call it for an entity that is
 * not a table, as when a member leaves. Deleting a row does it by itself. Within one tenant it
 * leaves global tables alone.
 *
 * @throws ConstraintError `in_use` if a relation with the rule `restrict` refers to one of them.
 */
export function applyDeleteRules(entity: EntityType, ids: readonly string[]): Promise<void> {
  const apply = () => applyRulesOfReferrers(entity.name, ids, { kind: 'removal' });
  if (installedReferrersOf(entity.name).length === 0) return Promise.resolve();
  return savepoint(() => withoutPolicies(apply));
}

async function cascade(
  referrer: Referrer,
  ids: readonly string[],
  deletion: Deletion,
): Promise<void> {
  // Links stay for a restore. They are not loaded while one of their ends is deleted.
  if (referrer.owner && deletion.kind === 'soft') return;
  const options = { hard: deletion.kind === 'hard', [CASCADE]: deletion };
  await referringRows(referrer, ids, deletion, options).delete();
}

async function restrict(
  targetName: string,
  referrer: Referrer,
  ids: readonly string[],
  deletion: Deletion,
): Promise<void> {
  const { table, owner } = referrer;
  const options = deletion.kind === 'hard' ? { deleted: 'include' } : {};
  const rows = referringRows(referrer, ids, deletion, options);
  if (owner) {
    const owners = requireDatabase().queryOn(owner.table, options).select('id');
    rows.whereIn(owner.field, owners);
  }
  if (!(await rows.first('id'))) return;
  const words = (name: string) => name.replace(/.*\./, '').replaceAll('_', ' ');
  throw new ConstraintError(
    'in_use',
    [],
    `This ${words(targetName)} is still used by at least one ${words((owner?.table ?? table).name)}. ` +
      'Change or delete that first.',
  );
}

function referringRows(
  { table, field }: Referrer,
  ids: readonly string[],
  { purging = [] }: Deletion,
  options: QueryOptions,
): Knex.QueryBuilder {
  const rows = requireDatabase()
    .queryOn(table, options)
    .whereRaw('?? = any(?)', [field, [...ids]]);
  const ownIds = purging.filter((id) => table.fitsId(id));
  return ownIds.length > 0 ? rows.whereRaw('id <> all(?)', [ownIds]) : rows;
}
