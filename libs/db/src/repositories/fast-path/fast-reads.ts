import { raw } from 'objection';
import { connectionsOf } from '../../compiler/knex/scoped-knex.ts';
import type { TableModel } from '../../models/define-table.ts';
import type { TableQuery } from '../../models/table-query.ts';
import type { Ordering } from '../lists/ordering.ts';
import { DEEP_OFFSET } from '../lists/page-reader.ts';
import { type Page, type PageRequest, pageNumberOf, pageSizeOf } from '../lists/pages.ts';
import type { SqlCache } from './sql-cache.ts';

const TOTAL = '~total';

/** Whether a request is for an early page of all rows, with their exact count. */
export function isPlainPage(request: PageRequest): boolean {
  const { search, deleted, filter = {}, cursor, count = 'exact' } = request;
  const isNarrowed = !!search || !!deleted || Object.keys(filter).length > 0;
  const isEarly = (pageNumberOf(request) - 1) * pageSizeOf(request) < DEEP_OFFSET;
  return !isNarrowed && !cursor && count === 'exact' && isEarly;
}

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

  /** The count comes with the rows, so this resolves to nothing past the last page. */
  async page(ordering: Ordering, request: PageRequest): Promise<Page<M> | undefined> {
    const page = pageNumberOf(request);
    const pageSize = pageSizeOf(request);
    const offset = (page - 1) * pageSize;
    const { collation } = await connectionsOf(this.#model.knex()).loadTextSupport();
    const key = `page ${pageSize} ${offset > 0} ${ordering.sort} ${collation}`;
    const statement = this.#cache.get(key, [offset], ([skipped]) => {
      const columns = [`${this.#model.table.fullName}.*`, this.#query().count().as(TOTAL)];
      // A generic plan suits every first page only if the limit is a literal.
      const first = ordering
        .apply(this.#query().select(columns))
        .limit(pageSize, { skipBinding: true });
      return (offset ? first.offset(raw('?', [skipped]) as never) : first).toKnexQuery();
    });
    const { rows } = await this.#cache.run({ ...statement, usesGenericPlan: ordering.isIndexed });
    if (rows.length === 0 && offset > 0) return undefined;
    const items = rows.map(this.#cache.toModel) as M[];
    return { items, totalCount: Number(rows[0]?.[TOTAL] ?? 0), page, pageSize };
  }

  #query(): TableQuery<TableModel> {
    return this.#model.query() as never;
  }
}
