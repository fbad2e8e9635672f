import { raw } from 'objection';
import { connectionsOf } from '../../compiler/knex/scoped-knex.ts';
import type { TableModel } from '../../models/define-table.ts';
import type { TableQuery } from '../../models/table-query.ts';
import type { Ordering } from '../lists/ordering.ts';
import type { SqlCache } from './sql-cache.ts';

const TOTAL = '~total';

/** One row by its id, and a page of all rows. */
export class FastReads<M extends TableModel> {
  readonly #model: typeof TableModel;
  readonly #cache: SqlCache;

  constructor(model: typeof TableModel, cache: SqlCache) {
    this.#model = model;
    this.#cache = cache;
  }

  async find(id: string): Promise<M | undefined> {
    const statement = this.#cache.get('find', [id], ([wanted = '']) =>
      this.#query().where(`${this.#model.table.fullName}.id`, wanted).toKnexQuery(),
    );
    const [row] = (await this.#cache.run({ ...statement, isReadById: true })).rows;
    return row && (this.#cache.toModel(row) as M);
  }

  /** The count comes with the rows, so there is none past the last page. */
  async slice(
    ordering: Ordering,
    limit: number,
    offset: number,
  ): Promise<{ items: M[]; totalCount?: number }> {
    const { collation } = await connectionsOf(this.#model.knex()).loadTextSupport();
    const key = `slice ${limit} ${offset > 0} ${ordering.sort} ${collation}`;
    const statement = this.#cache.get(key, [offset], ([skipped]) => {
      const columns = [`${this.#model.table.fullName}.*`, this.#query().count().as(TOTAL)];
      // A generic plan suits every first page only if the limit is a literal.
      const first = ordering
        .apply(this.#query().select(columns))
        .limit(limit, { skipBinding: true });
      return (offset ? first.offset(raw('?', [skipped]) as never) : first).toKnexQuery();
    });
    const { rows } = await this.#cache.run({ ...statement, usesGenericPlan: offset === 0 });
    return {
      items: rows.map(this.#cache.toModel) as M[],
      totalCount: rows[0] && Number(rows[0][TOTAL]),
    };
  }

  #query(): TableQuery<TableModel> {
    return this.#model.query() as never;
  }
}
