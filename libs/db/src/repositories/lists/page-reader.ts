import { UnsupportedQueryError } from '../../errors/errors.ts';
import type { TableModel } from '../../models/define-table.ts';
import { specifies } from '../../models/objection/apply-specification.ts';
import type { TableQuery } from '../../models/table-query.ts';
import { hasListIndexes, listIndexedFields } from '../../schema/listing.ts';
import type { Listing } from '../../schema/listing-definition.ts';
import type { Table } from '../../schema/table.ts';
import { inScope } from '../../work/scope.ts';
import { type Cursor, decodeCursor, encodeCursor } from './cursor.ts';
import { Ordering } from './ordering.ts';
import { type Page, type PageRequest, pageNumberOf, pageSizeOf } from './pages.ts';
import { Selection } from './selection.ts';
import { type Entry, SliceReader } from './slices.ts';
import { allOf } from './specification.ts';

const COUNT_CAP = 10_000;
/** Lower, since each match of a word costs a look-up of its row. */
const WORD_COUNT_CAP = 1000;
/** From here on, a numbered page is worth reading from the nearer end of the list. */
export const DEEP_OFFSET = 1000;

export const SLICE = /^(limit|offset)$/;

type Count = Pick<Page<unknown>, 'totalCount' | 'isCountCapped'>;

/** Reads one page of a query's rows, by its number or by a cursor. */
export class PageReader<M extends TableModel> {
  readonly #table: Table;
  readonly #listing: Listing;
  readonly #request: PageRequest;
  readonly #query: () => TableQuery<M>;
  readonly #page: number;
  readonly #size: number;

  constructor(table: Table, listing: Listing, request: PageRequest, query: () => TableQuery<M>) {
    this.#table = table;
    this.#listing = listing;
    this.#request = request;
    this.#query = query;
    this.#page = pageNumberOf(request);
    this.#size = pageSizeOf(request);
  }

  read(): Promise<Page<M>> {
    const planning = hasListIndexes(this.#table) ? 'indexes' : undefined;
    return inScope({ planning }, async () => {
      const { cursor, count = 'exact' } = this.#request;
      const hasCursors = !!cursor || count !== 'exact';
      const all = () => this.#allRows(hasCursors);
      const selection = await Selection.of(this.#table, this.#listing, this.#request, all);
      const ordering = this.#ordering(selection);
      const page = hasCursors
        ? await this.#withCursors(selection, ordering)
        : await this.#numbered(selection, ordering);
      const words = selection.words && { matchesWords: true };
      return { ...page, page: this.#page, pageSize: this.#size, ...words };
    });
  }

  get #offset(): number {
    return (this.#page - 1) * this.#size;
  }

  async #numbered(selection: Selection<M>, ordering: Ordering): Promise<Count & { items: M[] }> {
    const offset = this.#offset;
    const limit = this.#size;
    const isDeep = offset >= DEEP_OFFSET && selection.isPlannable;
    const counted = isDeep ? await selection.count() : undefined;
    if (counted !== undefined && offset > counted / 2) {
      const fromEnd = {
        offset: Math.max(0, counted - offset - limit),
        limit: Math.min(limit, counted - offset),
      };
      if (fromEnd.limit <= 0) return { items: [], totalCount: counted };
      const { entries } = await new SliceReader(selection, ordering.reversed()).read(fromEnd);
      return { items: rowsOf(entries).reverse(), totalCount: counted };
    }
    const { entries, total } = await new SliceReader(selection, ordering).read({ limit, offset });
    const isLast = entries.length < limit && (entries.length > 0 || offset === 0);
    const known = counted ?? total ?? (isLast ? offset + entries.length : undefined);
    return {
      items: rowsOf(entries),
      totalCount: known ?? (await selection.count()),
    };
  }

  async #withCursors(
    selection: Selection<M>,
    ordering: Ordering,
  ): Promise<Omit<Page<M>, 'page' | 'pageSize'>> {
    const given = this.#request.cursor;
    const cursor: Cursor | undefined = given ? decodeCursor(ordering.sort, given) : undefined;
    const isBackward = !!cursor?.isBackward;
    const offset = cursor ? 0 : this.#offset;
    const reader = new SliceReader(selection, isBackward ? ordering.reversed() : ordering);
    const slice = await reader.read({ limit: this.#size + 1, offset, after: cursor });
    const goesOn = slice.entries.length > this.#size;
    const entries = slice.entries.slice(0, this.#size);
    if (isBackward) entries.reverse();

    const first = entries[0]?.position ?? cursor;
    const last = entries.at(-1)?.position ?? cursor;
    const hasNext = isBackward || goesOn;
    const hasPrevious = isBackward ? goesOn : !!cursor || offset > 0;
    const isLast = !cursor && !goesOn && (entries.length > 0 || offset === 0);
    const known = slice.total ?? (isLast ? offset + entries.length : undefined);
    return {
      items: rowsOf(entries),
      ...(known === undefined
        ? await this.#count(selection, entries.length)
        : { totalCount: known }),
      nextCursor: hasNext && last ? encodeCursor(ordering.sort, last) : null,
      previousCursor: hasPrevious && first ? encodeCursor(ordering.sort, first, true) : null,
    };
  }

  async #count(selection: Selection<M>, shown: number): Promise<Count> {
    const { count = 'exact' } = this.#request;
    if (count === 'none') return { totalCount: shown, isCountCapped: true };
    if (count === 'exact' || !selection.isPlannable) return { totalCount: await selection.count() };
    const isSampled = !!selection.words?.isCommon;
    const cap = selection.words ? WORD_COUNT_CAP : COUNT_CAP;
    const counted = await selection.countUpTo(cap + 1);
    if (counted <= cap && !isSampled) return { totalCount: counted };
    return { totalCount: Math.max(Math.min(counted, cap), shown), isCountCapped: true };
  }

  /** A range of creation times is newest first in its own index, wherever it lies in the table. */
  #ordering({ filters }: Selection<M>): Ordering {
    const table = this.#table;
    const { sort } = this.#request;
    const isByCreation = filters.has('createdAt') && listIndexedFields(table).includes('createdAt');
    if (!sort && isByCreation) return new Ordering(table, '-createdAt', ['createdAt']);
    return new Ordering(table, sort, this.#listing.sortable);
  }

  #allRows(hasCursors: boolean): TableQuery<M> {
    const query = this.#query();
    const { deleted } = this.#request;
    if (deleted)
      allOf<M>((rows) => (deleted === 'only' ? rows.onlyDeleted() : rows.withDeleted()))(query);
    if (specifies(query, SLICE)) {
      throw new UnsupportedQueryError(
        'A page sets its own limit() and offset(). Leave them out of the specification, or use list().',
      );
    }
    if (!hasCursors) return query;
    if (specifies(query, /^orderBy/)) {
      throw new UnsupportedQueryError(
        'A cursor cannot follow orderBy(). Pass the order as sort, or use page() with an exact count.',
      );
    }
    return query.clearOrder();
  }
}

function rowsOf<M>(entries: readonly Entry<M>[]): M[] {
  return entries.map(({ row }) => row);
}
