import { ConstraintError } from '../../errors/errors.ts';

const MAX_PAGE_SIZE = 100;
const MAX_BATCH_SIZE = 5000;
const MAX_PAGE = 1_000_000;

type FilterValue = string | number | boolean | Date;

/** The tests of one filter, all of which a row has to pass. */
export interface FilterOperators {
  /** Equal to this. Letter case does not count in text. */
  readonly eq?: FilterValue;
  /** Equal to one of these. */
  readonly in?: readonly FilterValue[];
  /** At least this. */
  readonly gte?: FilterValue;
  /** At most this. */
  readonly lte?: FilterValue;
  /** Whether it has to be empty, or must not be. */
  readonly empty?: boolean;
}

/** By column or relation, its tests, or the value that it has to equal. */
export type Filters = Readonly<Record<string, FilterOperators | FilterValue | undefined>>;

export interface ListRequest {
  /** Rows in a page, from 1 to 100. Default: 20. */
  readonly pageSize?: number;
  /** `id` or a `sortable` field, with `-` in front for descending. Default: `-id`, newest first. */
  readonly sort?: string;
  /** Text to find in the `searchable` fields, ignoring letter case and accents. */
  readonly search?: string;
  /**
   * For a model with `SoftDeletes`: lists `only` deleted rows, or with `include` all rows. Default:
   * neither.
   */
  readonly deleted?: 'only' | 'include';
  /** The filters of the repository's `list` to apply, such as `{ total: { gte: 10 } }`. */
  readonly filter?: Filters;
  /** The IANA time zone of a day that a filter gives for a timestamp. Default: UTC. */
  readonly timeZone?: string;
  /**
   * Where `search` matches: `anywhere`, at the beginnings of `words`, which an index serves, or
   * `auto` for words in a list of over 10,000 rows. Default: `anywhere`.
   */
  readonly match?: 'anywhere' | 'words' | 'auto';
}

/** Which numbered page `Repository.page` reads, and in what order. */
export interface PageRequest extends ListRequest {
  /** The number of the page, from 1 to 1,000,000. Default: 1. */
  readonly page?: number;
  /**
   * With `capped`, counting stops at 10,000 rows, and with `none` it is left out. Either way the page
   * has cursors. Default: `exact`.
   */
  readonly count?: 'exact' | 'capped' | 'none';
  /** A page's `nextCursor` or `previousCursor`. `page` is then only the number to return. */
  readonly cursor?: string;
  /** For exports and the like: up to 5,000 rows in a page, in place of `pageSize`. */
  readonly batchSize?: number;
}

/** Where `Repository.cursorPage` goes on reading, and in what order. */
export interface CursorRequest extends ListRequest {
  /** The `nextCursor` of the previous page, with the same `sort`. Default: the first page. */
  readonly cursor?: string;
}

/** One numbered page of a list. */
export interface Page<T> {
  /** The rows of this page. Empty past the last page. */
  items: T[];
  /** How many rows match, on all pages together. */
  totalCount: number;
  /** The number of this page, from 1. */
  page: number;
  /** The most rows that a page holds. */
  pageSize: number;
  /** True if there may be more rows than `totalCount`, which the request has to allow. */
  isCountCapped?: boolean;
  /** The `cursor` of the next page, or null. It is there with a cursor or an inexact count. */
  nextCursor?: string | null;
  /** The `cursor` of the previous page, or null. It is there whenever `nextCursor` is. */
  previousCursor?: string | null;
  /** True if the search went by the beginnings of words. */
  matchesWords?: boolean;
}

/** One page of a list that is read with a cursor. */
export interface CursorPage<T> {
  /** The rows of this page. */
  items: T[];
  /** The `cursor` for the next page. Null on the last. */
  nextCursor: string | null;
}

export function pageSizeOf({ pageSize = 20, batchSize }: PageRequest): number {
  if (batchSize !== undefined) return within('batchSize', batchSize, MAX_BATCH_SIZE);
  return within('pageSize', pageSize, MAX_PAGE_SIZE);
}

export function pageNumberOf({ page = 1 }: PageRequest): number {
  return within('page', page, MAX_PAGE);
}

function within(field: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  throw new ConstraintError(
    'invalid',
    [field],
    `${field} must be a whole number from 1 to ${max}.`,
  );
}
