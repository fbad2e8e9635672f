import type { Knex } from 'knex';
import { missingReference } from '../../driver/translate-error.ts';
import { DbError } from '../../errors/errors.ts';
import type { ColumnType } from '../../schema/columns/column.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import type { EntitySource } from '../../schema/entity.ts';
import { UNMASKED } from '../../schema/internal-options.ts';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import { relationOf, type Target, tableOfTarget } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import { requireDatabase } from '../../work/scope.ts';

// A foreign key accepts a row that is soft-deleted or that a policy hides, and a reference to another
// module has none, so these are checked here. The check takes the foreign key's own lock, which a
// soft delete waits for and which waits for one.

/** What the rows refer to, by the referring field. */
export function referencesIn(table: Table, rows: readonly Row[]): Map<string, Target> {
  const references = new Map<string, Target>();
  for (const [field, { type }] of table.columns) {
    const relationName = field.endsWith('Id') ? field.slice(0, -2) : '';
    const isDeclared = table.declaredRelations.get(relationName)?.kind === 'belongsTo';
    if (!isDeclared && type.kind !== 'reference') continue;
    if (rows.every((row) => row[field] === undefined)) continue;
    const target = isDeclared ? relationOf(table, relationName)?.target : plainTarget(table, type);
    if (target) references.set(field, target);
  }
  return references;
}

function plainTarget(owner: Table, type: ColumnType): Target | undefined {
  const table = type.kind === 'reference' ? owner.referencedBy(type) : undefined;
  return table && { name: table.fullName, table, model: undefined };
}

/** Whether PostgreSQL alone would accept an id that has to be refused. */
export function needsCheck({ table }: Target): boolean {
  return !table || table.hasSoftDeletes || !!table.policy;
}

/**
 * The references to check after the write. A row may keep the one that it has, and SQL shows its
 * value only once it has run, so only the ids of a plain insert can be checked beforehand.
 */
export function referencesToWatch(
  table: Table,
  rows: readonly Row[],
  isPlainInsert: boolean,
): string[] {
  return [...referencesIn(table, rows)]
    .filter(([, target]) => needsCheck(target))
    .map(([field]) => field)
    .filter((field) => !isPlainInsert || rows.some((row) => isSql(row[field])));
}

/** Refuses ids that lead to no visible row, and keeps the others from being deleted until the unit ends. */
export async function holdLiveRows(
  target: Target,
  field: string,
  ids: readonly string[],
): Promise<void> {
  if (ids.length === 0) return;
  const isLive = await lockLiveRows(target, ids);
  if (!ids.every(isLive)) throw missingReference([field]);
}

/** Returns the test of whether an id was among those that it found and locked. */
export async function lockLiveRows(
  target: Target,
  ids: readonly string[],
): Promise<(id: string) => boolean> {
  const source = sourceOf(target);
  if (source) {
    const found = await source.find([...new Set(ids)], { lock: true });
    const foundIds = new Set(found.map(({ id }) => id));
    return (id) => foundIds.has(id);
  }
  const table = requireTableOf(target);
  const live: unknown[] = await rowsWithIds(table, ids, { [UNMASKED]: true })
    .forKeyShare()
    .pluck('id');
  const liveIds = new Set(live.map(String));
  return (id) => liveIds.has(id.toLowerCase());
}

export function sourceOf({ entity }: Target): EntitySource | undefined {
  return entity && requireDatabase().hooks.entitySources?.get(entity.name)?.();
}

export function requireTableOf(target: Target): Table {
  const table = tableOfTarget(target);
  if (table) return table;
  throw new DbError(
    'invalid_model',
    `No model has the table of the entity "${target.name}". Install its module, or correct the name.`,
  );
}

/** A query for those of the ids that a row of the table could have. */
export function rowsWithIds(
  table: Table,
  ids: readonly string[],
  options?: QueryOptions,
): Knex.QueryBuilder {
  const possible = [...new Set(ids)].filter((id) => table.fitsId(id));
  return requireDatabase()
    .queryOn(table, options)
    .whereRaw('?? = any(?)', [`${table.fullName}.id`, possible]);
}
