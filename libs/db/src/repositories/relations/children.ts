import { isDeepStrictEqual } from 'node:util';
import { raw } from 'objection';
import { missingReference } from '../../driver/translate-error.ts';
import { invalidValue, VersionConflictError } from '../../errors/errors.ts';
import type { TableModel } from '../../models/define-table.ts';
import type { TableQuery } from '../../models/table-query.ts';
import { type Destination, toColumnValue } from '../../schema/columns/column-value.ts';
import { serializeJson } from '../../schema/columns/json.ts';
import type { HasManyRelation } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import { MAX_RELATED } from './links.ts';

/**
 * Makes `given` a record's children, in at most four statements: those with an `id` are updated, those
 * without are created, and the visible ones that are left out are deleted.
 */
export async function saveChildren(
  name: string,
  { target, field }: HasManyRelation,
  parentId: string,
  given: unknown,
): Promise<void> {
  const children = checkedChildren(name, target.table, given);
  const query = () => (target.model as typeof TableModel).query() as TableQuery<TableModel>;
  const column = (own: string) => `${target.name}.${own}`;
  const rows = await query().where(column(field), parentId);
  const stored = new Map(rows.map((row): [string, Row] => [row.id, { ...row }]));
  const kept = new Map(
    children.flatMap((child) => (child.id ? [[idOf(child), child] as const] : [])),
  );
  if (!kept.keys().every((id) => stored.has(id))) throw missingReference([name]);

  // In this order, so that a unique value is free before another child takes it.
  const removed = [...stored.keys()].filter((id) => !kept.has(id));
  if (removed.length > 0) await query().whereIn(column('id'), removed).delete();
  const changes = new Map(
    [...kept]
      .map(
        ([id, child]) =>
          [id, changesTo(target.table, stored.get(id) as Row, child, field)] as const,
      )
      .filter(([, values]) => Object.keys(values).length > 0),
  );
  if (changes.size > 0) {
    const patch = casesOf(target.table, changes);
    await query()
      .whereIn(column('id'), [...changes.keys()])
      .patch(patch as never);
  }
  const added = children
    .filter(({ id }) => !id)
    .map(({ id, ...child }) => ({ ...child, [field]: parentId }));
  if (added.length > 0) await query().insert(added as never);
}

function idOf({ id }: Row): string {
  return String(id).toLowerCase();
}

function checkedChildren(name: string, table: Table, given: unknown): Row[] {
  const isList = Array.isArray(given) && given.every((child) => child && typeof child === 'object');
  if (!isList || given.length > MAX_RELATED)
    throw invalidValue(name, `must be a list of at most ${MAX_RELATED} records`);
  const children = given as Row[];
  const unknown = children
    .flatMap((child) => Object.keys(child).filter((key) => child[key] !== undefined))
    .find((key) => !table.columns.has(key));
  if (unknown)
    throw invalidValue(name, `can hold only the columns of ${table.name}, and not ${unknown}`);
  const ids = children.filter(({ id }) => id).map(idOf);
  if (new Set(ids).size < ids.length) throw invalidValue(name, 'must name each record once');
  return children;
}

function changesTo(table: Table, stored: Row, given: Row, parentField: string): Row {
  const { version } = given;
  if (table.has('optimisticLocking') && version !== undefined && version !== stored.version)
    throw new VersionConflictError(version as number, stored.version as number);
  const isWritable = (field: string) =>
    field !== 'id' && field !== parentField && !table.managed.has(field);
  const changed = Object.entries(given).filter(
    ([field, value]) =>
      isWritable(field) && value !== undefined && !isDeepStrictEqual(value, stored[field]),
  );
  return Object.fromEntries(changed);
}

/** One value for each changed column, which picks each row's own by its id. */
function casesOf(table: Table, changes: ReadonlyMap<string, Row>): Row {
  const fields = new Set([...changes.values()].flatMap(Object.keys));
  const cases = [...fields].map((field) => {
    const destination = table.destinationOf(field) as Destination;
    const pairs = [...changes].flatMap(([id, { [field]: value }]) => {
      if (value === undefined) return [];
      const isJson = destination.type.kind === 'json' && value !== null;
      return [[id, isJson ? serializeJson(value, field) : toColumnValue(destination, value)]];
    });
    const sql = `case id ${'when ? then ? '.repeat(pairs.length)}else ?? end`;
    return [field, raw(sql, [...pairs.flat(), field])];
  });
  return Object.fromEntries(cases);
}
