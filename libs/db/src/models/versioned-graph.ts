import type { Model, QueryBuilder } from 'objection';
import { UnsupportedQueryError, VersionConflictError } from '../errors/errors.ts';
import type { Row } from '../schema/row.ts';
import type { Table } from '../schema/table.ts';

export interface VersionedGraph<Result> {
  readonly table: Table;
  readonly roots: readonly Model[];
  readonly expected: number;
  /** A query for the roots' table that sees what the graph write sees. */
  newQuery(): QueryBuilder<Model>;
  write(): Promise<Result>;
}

/**
 * Optimistic locking for `upsertGraph`, inside a savepoint. The roots' version stands for the whole
 * graph, so it rises even if only children change.
 */
export async function writeVersionedGraph<Result>({
  table,
  roots,
  expected,
  newQuery,
  write,
}: VersionedGraph<Result>): Promise<Result> {
  if (!roots.every((root) => root.$id())) {
    throw new UnsupportedQueryError('expectVersion() needs the id of each root of the graph.');
  }
  const rootRows = () => newQuery().findByIds(roots.map((root) => root.$id()));
  const stamps = async (): Promise<Row[]> =>
    await rootRows()
      .select(['id', ...table.managed])
      .forNoKeyUpdate()
      .toKnexQuery();

  const stale = (await stamps()).find(({ version }) => version !== expected);
  if (stale) throw new VersionConflictError(expected, stale.version as number);
  const result = await write();
  await rootRows().where('version', expected).toKnexQuery().update({ version: expected });

  const stampsById = new Map((await stamps()).map(({ id, ...rest }) => [String(id), rest]));
  for (const root of [result].flat() as (Model | null)[]) {
    if (root) Object.assign(root, stampsById.get(String(root.$id()).toLowerCase()));
  }
  return result;
}
