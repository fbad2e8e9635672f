import { ConstraintError } from '../errors.ts';
import type { TableModel } from '../tables/define-table.ts';
import type { TableQuery } from '../tables/table-query.ts';

type Position = [sort: string, value: string | number | boolean | null, id: string];

/** One allowed column and then the id, so that no two rows tie. Ids rise with time. */
export class Ordering {
  readonly sort: string;
  readonly #field: string;
  readonly #descending: boolean;
  readonly #table: string;

  /** `sort` is a field, with `-` in front for descending. */
  constructor(table: string, sort: string | undefined, allowed: readonly string[]) {
    this.#table = table;
    this.sort = sort || '-id';
    this.#descending = this.sort.startsWith('-');
    this.#field = this.sort.replace(/^-/, '');
    if (this.#field !== 'id' && !allowed.includes(this.#field)) {
      const message = `sort must be one of ${['id', ...allowed].join(', ')}, with - for descending.`;
      throw new ConstraintError('invalid', ['sort'], message);
    }
  }

  apply<M extends TableModel>(query: TableQuery<M>): TableQuery<M> {
    for (const field of new Set([this.#field, 'id'])) {
      query.orderBy(`${this.#table}.${field}`, this.#descending ? 'desc' : 'asc');
    }
    return query;
  }

  cursorOf(row: TableModel): string {
    const position = [this.sort, Reflect.get(row, this.#field), row.id];
    return Buffer.from(JSON.stringify(position)).toString('base64url');
  }

  /** Keeps the rows after a cursor. PostgreSQL sorts null above every value. */
  after<M extends TableModel>(query: TableQuery<M>, cursor: string): void {
    const [, value, id] = this.#decode(cursor);
    const [column, idColumn] = [`${this.#table}.${this.#field}`, `${this.#table}.id`];
    const beyond = this.#descending ? '<' : '>';
    query.where((group) => {
      if (this.#field === 'id') {
        group.where(idColumn, beyond, id);
      } else if (value === null) {
        group.whereNull(column).where(idColumn, beyond, id);
        if (this.#descending) group.orWhereNotNull(column);
      } else {
        group.whereRaw(`(??, ??) ${beyond} (?, ?)`, [column, idColumn, value, id]);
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
      // Refused below, like any other cursor that this order did not make.
    }
    const message = 'cursor is not from this list and order. Start again without it.';
    throw new ConstraintError('invalid', ['cursor'], message);
  }
}
