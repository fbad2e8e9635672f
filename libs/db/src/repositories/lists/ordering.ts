import { raw } from 'objection';
import { ConstraintError } from '../../errors/errors.ts';
import type { TableModel } from '../../models/define-table.ts';
import { prependOrder } from '../../models/objection/operations.ts';
import type { TableQuery } from '../../models/table-query.ts';
import type { CursorPage } from './pages.ts';

type Position = [sort: string, value: string | number | boolean | null, id: string];

/** The sorted column as PostgreSQL writes it, which may be more exact than JavaScript reads it. */
const EXACT_VALUE = '~position';

/** One allowed column and then the id, so that no two rows tie. Ids rise with time. */
export class Ordering {
  readonly sort: string;
  readonly #field: string;
  readonly #descending: boolean;
  readonly #table: string;
  readonly #isChosen: boolean;

  /** `sort` is a field, with `-` in front for descending. */
  constructor(table: string, sort: string | undefined, allowed: readonly string[]) {
    this.#table = table;
    this.#isChosen = !!sort;
    this.sort = sort || '-id';
    this.#descending = this.sort.startsWith('-');
    this.#field = this.sort.replace(/^-/, '');
    if (this.#field !== 'id' && !allowed.includes(this.#field)) {
      const message = `sort must be one of ${['id', ...allowed].join(', ')}, with - for descending.`;
      throw new ConstraintError('invalid', ['sort'], message);
    }
  }

  /** An order that the query has already comes after a chosen sort, and before the id. */
  apply<M extends TableModel>(query: TableQuery<M>): TableQuery<M> {
    const direction = this.#descending ? 'desc' : 'asc';
    if (this.#isChosen) prependOrder(query as never, `${this.#table}.${this.#field}`, direction);
    const needsId = !this.#isChosen || this.#field !== 'id';
    return needsId ? query.orderBy(`${this.#table}.id`, direction) : query;
  }

  /** Reads up to `size` rows after `cursor`, and creates the cursor of those that follow. */
  async readAfter<M extends TableModel>(
    query: TableQuery<M>,
    cursor: string | undefined,
    size: number,
  ): Promise<CursorPage<M>> {
    if (cursor) this.#after(query, cursor);
    if (!query.hasSelects()) query.select(`${this.#table}.*`);
    query.select(raw('??::text', [`${this.#table}.${this.#field}`]).as(EXACT_VALUE));
    const rows = await this.apply(query).limit(size + 1);
    const last = rows.length > size ? rows[size - 1] : undefined;
    const position = last && [this.sort, Reflect.get(last, EXACT_VALUE), last.id];
    for (const row of rows) Reflect.deleteProperty(row, EXACT_VALUE);
    return {
      items: rows.slice(0, size),
      nextCursor: position ? Buffer.from(JSON.stringify(position)).toString('base64url') : null,
    };
  }

  /** Keeps the rows after a cursor. PostgreSQL sorts null above every value. */
  #after<M extends TableModel>(query: TableQuery<M>, cursor: string): void {
    const [, value, id] = this.#decode(cursor);
    const column = `${this.#table}.${this.#field}`;
    const idColumn = `${this.#table}.id`;
    const beyond = this.#descending ? '<' : '>';
    query.where((group) => {
      if (this.#field === 'id') {
        group.where(idColumn, beyond, id);
      } else if (value === null) {
        group.whereNull(column).where(idColumn, beyond, id);
        if (this.#descending) group.orWhereNotNull(column);
      } else {
        // Not a comparison of rows, since only a column's own gets its collation.
        group
          .where(column, `${beyond}=`, value)
          .where((tie) => tie.where(column, beyond, value).orWhere(idColumn, beyond, id));
        if (!this.#descending) group.orWhereNull(column);
      }
    });
  }

  #decode(cursor: string): Position {
    try {
      const [sort, value, id] = JSON.parse(Buffer.from(cursor, 'base64url').toString());
      const isScalar = value === null || /^(string|number|boolean)$/.test(typeof value);
      if (sort === this.sort && isScalar && typeof id === 'string') return [sort, value, id];
    } catch {
      // Refused below, like any other cursor that this order did not create.
    }
    const message = 'cursor is not from this list and order. Start again without it.';
    throw new ConstraintError('invalid', ['cursor'], message);
  }
}
