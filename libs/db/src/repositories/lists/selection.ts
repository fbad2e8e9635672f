import type { Knex } from 'knex';
import { connectionsOf } from '../../compiler/knex/scoped-knex.ts';
import { containsSql } from '../../compiler/text-search.ts';
import { currentKnex } from '../../database/database.ts';
import type { TableModel } from '../../models/define-table.ts';
import type { TableQuery } from '../../models/table-query.ts';
import {
  fieldOfKey,
  hasListIndexes,
  listIndexedFields,
  wordIndexedFields,
} from '../../schema/listing.ts';
import type { Listing } from '../../schema/listing-definition.ts';
import type { Table } from '../../schema/table.ts';
import { currentScope } from '../../work/scope.ts';
import type { Source } from './compared-column.ts';
import { type Condition, namedColumns, type Term, whereAll } from './condition.ts';
import { checkedFilters } from './filter-values.ts';
import { filterConditions, pinsOneValue } from './filters.ts';
import type { Ordering } from './ordering.ts';
import type { FilterOperators, ListRequest } from './pages.ts';
import { WordSearch } from './word-search.ts';

/** Up to this many rows, a search inside words is fast enough. */
const MAX_SCANNED_ROWS = 10_000;
const NOT_A_CONDITION = /^(?!(and|or)?where)/i;
const NUMBER_SIGN = /^#(\d{1,9})$/;

/** The rows that a request chooses by its filters and its search, among those of a query. */
export class Selection<M extends TableModel> {
  readonly knex: Knex;
  /** The rows before the filters and the search. */
  readonly all: () => TableQuery<M>;
  readonly filters: Map<string, FilterOperators>;
  readonly #source: Source;
  readonly #request: ListRequest;
  readonly #searchable: readonly string[];
  #text: string;
  #words?: WordSearch;
  #candidates?: Term;
  #isNarrowed = false;
  #isPlannable?: boolean;

  private constructor(
    source: Source,
    listing: Listing,
    request: ListRequest,
    all: () => TableQuery<M>,
  ) {
    this.knex = currentKnex(source.table.schema);
    this.all = all;
    this.filters = checkedFilters(source.table, request.filter, listing.filterable);
    this.#source = source;
    this.#request = request;
    this.#searchable = listing.searchable;
    this.#text = request.search?.trim() ?? '';
    this.#searchNumberExactly(listing);
  }

  static async of<M extends TableModel>(
    table: Table,
    listing: Listing,
    request: ListRequest,
    all: () => TableQuery<M>,
  ): Promise<Selection<M>> {
    const support = await connectionsOf(currentKnex(table.schema)).loadTextSupport();
    const selection = new Selection(
      { table, name: table.fullName, support },
      listing,
      request,
      all,
    );
    await selection.#prepareWordSearch();
    return selection;
  }

  get source(): Source {
    return this.#source;
  }

  get words(): WordSearch | undefined {
    return this.#words;
  }

  /** Whether its ids can be read apart from its rows, which joins, groups and the like forbid. */
  get isPlannable(): boolean {
    this.#isPlannable ??= hasListIndexes(this.#source.table) && !this.all().has(NOT_A_CONDITION);
    return this.#isPlannable;
  }

  /** Whether no policy and no specification narrows the rows, for which another index may be best. */
  get startsFromAllRows(): boolean {
    const isNarrowed = !!this.#source.table.policy || this.all().has(/where/i);
    return !isNarrowed && !this.#request.deleted;
  }

  /** Whether one index has just the chosen rows, and in this order. */
  isInIndexOrder({ field, isIndexed }: Ordering): boolean {
    const { table } = this.#source;
    const [first, second] = this.filters;
    if (this.#text || second || !isIndexed) return false;
    if (this.#request.deleted) return this.#request.deleted === 'only' && field === 'id' && !first;
    if (!first) return true;
    const [key, tests] = first;
    const isRange = Object.keys(tests).every((operator) => /^[gl]te$/.test(operator));
    if (key === field && isRange) return true;
    const isIndexedFilter = listIndexedFields(table).includes(fieldOfKey(table, key));
    return (field === 'id' || field === key) && isIndexedFilter && pinsOneValue(table, key, tests);
  }

  /** The chosen rows. Call `narrow` before reading all of them. */
  matching(candidates = this.#candidates): TableQuery<M> {
    return whereAll(this.all(), this.conditions(this.#source.name).concat(candidates ?? []));
  }

  /** Lets the word index narrow `matching`, which is not worth it for a page of a common word. */
  async narrow(): Promise<void> {
    if (this.#isNarrowed) return;
    this.#isNarrowed = true;
    this.#candidates = await this.#words?.candidates(this.#source);
  }

  async count(): Promise<number> {
    await this.narrow();
    return this.matching().resultSize();
  }

  /** Stops at `limit`. For a common word it counts within a sample, and so finds a lower bound. */
  async countUpTo(limit: number): Promise<number> {
    if (this.#words?.isCommon)
      return this.#countRows(this.matching(await this.#words.sample(this.#source)), limit);
    await this.narrow();
    return this.#countRows(this.matching(), limit);
  }

  /** What a row has to meet, in the table or in a subquery of it called `name`. */
  conditions(name: string): Condition[] {
    const source = { ...this.#source, name };
    const filters = [...this.filters].flatMap(([key, tests]) =>
      filterConditions(source, key, tests, this.#request.timeZone),
    );
    if (!this.#text) return filters;
    return [...filters, this.#words?.condition(source) ?? this.#containsText(source)];
  }

  async #countRows(query: TableQuery<M>, limit: number): Promise<number> {
    const ids = query.select(`${this.#source.name}.id`).clearOrder().limit(limit);
    const rows = await this.knex.from(ids.toKnexQuery().as('~counted')).count();
    return Number(rows[0]?.count);
  }

  #containsText({ name, support }: Source): Condition {
    const columns = this.#searchable.map((field) =>
      field.includes('.') ? field : `${name}.${field}`,
    );
    const { placeholders, bindings } = namedColumns(columns);
    const tests = placeholders.map((column) => containsSql(support).replaceAll(':column:', column));
    return { sql: tests.join(' or ') || 'false', bindings: { ...bindings, text: this.#text } };
  }

  /** Pages show a running number as `#12`, so that is what people search for. */
  #searchNumberExactly({ filterable }: Listing): void {
    const number = NUMBER_SIGN.exec(this.#text)?.[1];
    const field = this.#source.table.sequences.find((each) => filterable.includes(each));
    if (!number || !field || this.filters.has(field)) return;
    this.filters.set(field, { eq: number });
    this.#text = '';
  }

  async #prepareWordSearch(): Promise<void> {
    const { table } = this.#source;
    const { match = 'anywhere' } = this.#request;
    const fields = this.#searchable;
    if (!this.#text || match === 'anywhere' || fields.length === 0 || !this.isPlannable) return;
    const indexed = wordIndexedFields(table);
    if (!fields.every((field) => indexed.includes(field))) return;
    if (table.isTenantOwned && (currentScope().allTenants || !currentScope().tenantId)) return;
    if (
      match === 'auto' &&
      (await this.#countRows(this.all(), MAX_SCANNED_ROWS + 1)) <= MAX_SCANNED_ROWS
    )
      return;
    this.#words = await WordSearch.prepare(this.knex, this.#source, fields, this.#text);
  }
}
