import type { Knex } from 'knex';
import { requireTableOf, rowsWithIds, sourceOf } from '../../compiler/rules/references.ts';
import { missingReference } from '../../driver/translate-error.ts';
import { ConstraintError, invalidValue } from '../../errors/errors.ts';
import { AUTHORIZED } from '../../schema/internal-options.ts';
import type { ManyToManyRelation, Target } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import { withoutPolicies } from '../../work/actor.ts';
import { requireDatabase } from '../../work/scope.ts';

/** The most links or children of one record that a write may name. */
export const MAX_RELATED = 1000;

/** The ids that each of the records is linked to, oldest link first, without deleted records. */
export async function findLinks(
  relation: ManyToManyRelation,
  ownerIds: readonly string[],
): Promise<Map<string, string[]>> {
  const { ownField, targetField } = relation.through;
  const links: Row[] = await linksOf(relation)
    .select(ownField, targetField)
    .whereRaw('?? = any(?)', [ownField, [...ownerIds]])
    .orderBy('id');
  const isLive = await livenessOf(
    relation.target,
    links.map((link) => String(link[targetField])),
  );
  const byOwner = new Map(ownerIds.map((id): [string, string[]] => [id, []]));
  for (const link of links) {
    const targetId = String(link[targetField]);
    if (isLive(targetId)) byOwner.get(String(link[ownField]))?.push(targetId);
  }
  return byOwner;
}

/** Makes `given` a record's links. The caller has just written the record, which holds its lock. */
export async function saveLinks(
  relation: ManyToManyRelation,
  ownerId: string,
  given: unknown,
): Promise<{ before: string[]; after: string[] }> {
  const { ownField, targetField } = relation.through;
  const wanted = checkedIds(relation, given);
  const before = (await findLinks(relation, [ownerId])).get(ownerId) ?? [];
  const removed = before.filter((id) => !wanted.has(id));
  const added = [...wanted.difference(new Set(before))];
  if (removed.length > 0) {
    await linksOf(relation).where(ownField, ownerId).whereIn(targetField, removed).delete();
  }
  if (added.length > 0) {
    const rows = added.map((id) => ({ [ownField]: ownerId, [targetField]: id }));
    await linksOf(relation)
      .insert(rows)
      .catch((error) => Promise.reject(underField(relation.idsField, error)));
  }
  return { before, after: [...before.filter((id) => wanted.has(id)), ...added] };
}

/** Whoever may read or write a record may do so with its own links. */
function linksOf({ through, isInverse }: ManyToManyRelation): Knex.QueryBuilder {
  return requireDatabase().queryOn(through.table, isInverse ? {} : { [AUTHORIZED]: true });
}

async function livenessOf(
  target: Target,
  ids: readonly string[],
): Promise<(id: string) => boolean> {
  const table = sourceOf(target) ? undefined : requireTableOf(target);
  if (!table?.hasSoftDeletes || ids.length === 0) return () => true;
  const live: unknown[] = await withoutPolicies(() => rowsWithIds(table, ids).pluck('id'));
  const liveIds = new Set(live.map(String));
  return (id) => liveIds.has(id);
}

function checkedIds({ idsField, target }: ManyToManyRelation, given: unknown): Set<string> {
  const isList = Array.isArray(given) && given.every((id) => typeof id === 'string');
  if (!isList || given.length > MAX_RELATED)
    throw invalidValue(idsField, `must be a list of at most ${MAX_RELATED} ids`);
  const isCaseSensitive = target.entity?.idType === 'text';
  return new Set(given.map((id) => (isCaseSensitive ? id : id.toLowerCase())));
}

/** The caller knows the list's name, and not the join table's columns. */
function underField(field: string, error: unknown): unknown {
  if (!(error instanceof ConstraintError)) return error;
  if (error.code === 'duplicate') return new ConstraintError('duplicate', [field], error.message);
  return missingReference([field]);
}
