import type { Knex } from 'knex';
import { ConstraintError } from '../../errors/errors.ts';
import type { TableModel } from '../../models/define-table.ts';
import { prependOrder } from '../../models/objection/operations.ts';
import type { TableQuery } from '../../models/table-query.ts';
import { sortsIdsApart } from '../../schema/constraints.ts';
import { hasListIndexes, listIndexedFields, sortColumnsOf } from '../../schema/listing.ts';
import type { Table } from '../../schema/table.ts';
import { ComparedColumn, type Source } from './compared-column.ts';
import { joinTerms, type Term, term } from './condition.ts';
import type { Position } from './cursor.ts';

/** One allowed column and then the id, so that no two rows tie. Ids rise with time. */
export class Ordering {
  readonly sort: string;
  readonly field: string;
  readonly #direction: 'asc' | 'desc';
  readonly #table: Table;
  readonly #isChosen: boolean;

  /** `sort` is a field, with `-` in front for descending. */
  constructor(table: Table, sort: string | undefined, allowed: readonly string[]) {
    this.#table = table;
    this.#isChosen = !!sort;
    this.sort = sort || '-id';
    this.#direction = this.sort.startsWith('-') ? 'desc' : 'asc';
    this.field = this.sort.replace(/^-/, '');
    if (this.field !== 'id' && !allowed.includes(this.field)) {
      const message = `sort must be one of ${['id', ...allowed].join(', ')}, with - for descending.`;
      throw new ConstraintError('invalid', ['sort'], message);
    }
  }

  /** Whether a list index has the table's rows in this order. */
  get isIndexed(): boolean {
    if (this.field !== 'id') return listIndexedFields(this.#table).includes(this.field);
    return hasListIndexes(this.#table);
  }

  /** The columns that a subquery has to select, so that its rows can be put in this order. */
  get columns(): string[] {
    return [...new Set([...sortColumnsOf(this.#table, this.field), this.field, 'id'])];
  }

  reversed(): Ordering {
    const sort = this.#direction === 'asc' ? `-${this.field}` : this.field;
    return new Ordering(this.#table, sort, [this.field]);
  }

  /** An order that the query has already comes after a chosen sort, and before the id. */
  apply<M extends TableModel>(query: TableQuery<M>): TableQuery<M> {
    const { fullName } = this.#table;
    const isById = this.field === 'id';
    if (this.#isChosen) {
      prependOrder(query as never, (first) =>
        isById ? this.#byId(first as never, fullName) : this.#byField(first as never, fullName),
      );
    }
    if (!this.#isChosen || !isById) this.#byId(query as never, fullName);
    return query;
  }

  /** Orders a query that reads from a subquery of the table's rows. */
  applyTo(query: Knex.QueryBuilder, alias: string): Knex.QueryBuilder {
    if (this.field !== 'id') this.#byField(query, alias);
    return this.#byId(query, alias);
  }

  /**
   * The rows after a position, as runs that follow one another, since no index can seek to a
   * condition with OR. PostgreSQL sorts null above every value.
   */
  runsAfter({ value, id }: Position, source: Source): Term[] {
    const isDescending = this.#direction === 'desc';
    const beyond = isDescending ? '<' : '>';
    const byId = term(`?? ${beyond} ?`, `${source.name}.id`, id);
    if (this.field === 'id') return [byId];
    const column = new ComparedColumn(source, this.field);
    if (value === null) {
      const otherNulls = joinTerms([column.isNull(), byId], 'and');
      return isDescending ? [otherNulls, column.isNull(false)] : [otherNulls];
    }
    const mayBeNull = this.#table.columns.get(this.field)?.nullable || this.#table.options.existing;
    const values = column.isBeyond(beyond, value, id);
    return !isDescending && mayBeNull ? [values, column.isNull()] : [values];
  }

  #byField(query: Knex.QueryBuilder, source: string): void {
    for (const column of sortColumnsOf(this.#table, this.field))
      query.orderBy(`${source}.${column}`, this.#direction);
  }

  #byId(query: Knex.QueryBuilder, source: string): Knex.QueryBuilder {
    if (!sortsIdsApart(this.#table)) return query.orderBy(`${source}.id`, this.#direction);
    const order = this.#direction === 'asc' ? 'asc nulls first' : 'desc nulls last';
    return query.orderByRaw(`?? ${order}`, [`${source}.id`]);
  }
}
