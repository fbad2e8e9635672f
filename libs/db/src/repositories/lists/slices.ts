import type { Knex } from 'knex';
import { raw } from 'objection';
import type { TableModel } from '../../models/define-table.ts';
import type { TableQuery } from '../../models/table-query.ts';
import { inScope } from '../../work/scope.ts';
import { type Condition, whereAll } from './condition.ts';
import type { Position } from './cursor.ts';
import type { Ordering } from './ordering.ts';
import type { Selection } from './selection.ts';

/** A filter that one row in this many passes is still best served by reading rows in their order. */
const MAX_ROWS_PER_MATCH = 100;
const MAX_WINDOW = 100_000;
const WIDENING = 10;
/** The sorted column as PostgreSQL writes it, which may be more exact than JavaScript reads it. */
const EXACT_VALUE = '~position';
const SUBQUERY = '~rows';

export interface Entry<M> {
  readonly row: M;
  readonly position: Position;
}

export interface Slice<M> {
  readonly entries: Entry<M>[];
  /** The number of all matching rows, if reading the slice has shown it. */
  readonly total?: number;
}

interface Range {
  readonly limit: number;
  readonly offset?: number;
  readonly after?: Position;
}

/** A part of the order that an index can seek to. */
interface Run {
  readonly conditions: readonly Condition[];
  readonly limit: number;
  readonly offset: number;
}

interface FoundId {
  readonly id: string | number;
  readonly total?: string;
}

/**
 * Reads a slice of a selection in an order. Unless one index has both, there are two ways: to read
 * rows in order and test them, or to find all matches and sort them. The planner chooses badly where
 * matches lie in a block, so this tries the first within a bound, and then takes the second.
 */
export class SliceReader<M extends TableModel> {
  readonly #selection: Selection<M>;
  readonly #ordering: Ordering;
  readonly #table: string;

  constructor(selection: Selection<M>, ordering: Ordering) {
    this.#selection = selection;
    this.#ordering = ordering;
    this.#table = selection.source.name;
  }

  async read({ limit, offset = 0, after }: Range): Promise<Slice<M>> {
    if (!after) return this.#readRun({ conditions: [], limit, offset });
    const entries: Entry<M>[] = [];
    for (const run of this.#ordering.runsAfter(after, this.#selection.source)) {
      if (entries.length === limit) break;
      const rest = await this.#readRun({
        conditions: [run],
        limit: limit - entries.length,
        offset: 0,
      });
      entries.push(...rest.entries);
    }
    return { entries };
  }

  async #readRun(run: Run): Promise<Slice<M>> {
    const selection = this.#selection;
    const inOrder = () => {
      const query = this.#ordering.apply(whereAll(selection.matching(), run.conditions));
      return query.limit(run.limit).offset(run.offset);
    };
    if (!selection.isPlannable) return { entries: await this.#entriesOf(inOrder()) };
    if (selection.isInIndexOrder(this.#ordering)) {
      if (run.offset === 0) return { entries: await this.#entriesOf(inOrder()) };
      // The rows before the slice are skipped in the index alone.
      return { entries: await this.#load(await inOrder().select(`${this.#table}.id`)) };
    }
    const nearby = await this.#findNearby(run);
    if (nearby.length === run.limit) return { entries: await this.#load(nearby) };
    await selection.narrow();
    const found = await this.#sortMatches(run);
    const total = found[0] ? Number(found[0].total) : undefined;
    return { entries: await this.#load(found), total };
  }

  async #findNearby(run: Run): Promise<FoundId[]> {
    const { words } = this.#selection;
    if (!this.#ordering.isIndexed || words?.isCommon === false) return [];
    const size = Math.min((run.offset + run.limit) * MAX_ROWS_PER_MATCH, MAX_WINDOW);
    const found = await this.#searchWindow(run, size);
    // All matches of common words are costly to find, so a wider window that may do is worth a try.
    const isPromising = found.length < run.limit && found.length * WIDENING >= run.limit;
    return words && isPromising ? this.#searchWindow(run, size * WIDENING) : found;
  }

  #searchWindow({ conditions, limit, offset }: Run, size: number): Promise<FoundId[]> {
    const selection = this.#selection;
    const window = this.#ordering.apply(whereAll(selection.all(), conditions)).limit(size);
    const query = whereAll(this.#idsFrom(window.toKnexQuery()), selection.conditions(SUBQUERY));
    const planning = selection.startsFromAllRows ? 'order' : 'indexes';
    return inScope({ planning }, () => query.limit(limit).offset(offset));
  }

  #sortMatches({ conditions, limit, offset }: Run): Promise<FoundId[]> {
    const { knex } = this.#selection;
    const matches = whereAll(this.#selection.matching(), conditions)
      .select(this.#ordering.columns.map((column) => `${this.#table}.${column}`))
      .toKnexQuery()
      // This keeps PostgreSQL from merging the subquery, and then walking the order's index.
      .offset(knex.raw('0') as never);
    const query = this.#idsFrom(matches).select(knex.raw('count(*) over () as total'));
    return query.limit(limit).offset(offset);
  }

  #idsFrom(rows: Knex.QueryBuilder): Knex.QueryBuilder {
    const query = this.#selection.knex.from(rows.as(SUBQUERY)).select(`${SUBQUERY}.id`);
    return this.#ordering.applyTo(query, SUBQUERY);
  }

  async #load(found: readonly FoundId[]): Promise<Entry<M>[]> {
    if (found.length === 0) return [];
    const ids = found.map(({ id }) => String(id));
    const query = this.#selection.all().whereRaw('?? = any(?)', [`${this.#table}.id`, ids]);
    const byId = new Map((await this.#entriesOf(query)).map((entry) => [entry.row.id, entry]));
    return ids.flatMap((id) => byId.get(id) ?? []);
  }

  async #entriesOf(query: TableQuery<M>): Promise<Entry<M>[]> {
    const { field } = this.#ordering;
    if (field === 'id')
      return (await query).map((row) => ({ row, position: { value: row.id, id: row.id } }));
    if (!query.hasSelects()) query.select(`${this.#table}.*`);
    const rows = await query.select(raw('??::text', [`${this.#table}.${field}`]).as(EXACT_VALUE));
    return rows.map((row) => {
      const position = { value: Reflect.get(row, EXACT_VALUE) as string | null, id: row.id };
      Reflect.deleteProperty(row, EXACT_VALUE);
      return { row, position };
    });
  }
}
