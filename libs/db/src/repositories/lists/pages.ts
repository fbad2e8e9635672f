import { ConstraintError } from '../../errors/errors.ts';

const MAX_PAGE_SIZE = 100;
const MAX_PAGE = 1_000_000;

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
}

/** Which numbered page `Repository.page` reads, and in what order. */
export interface PageRequest extends ListRequest {
  /** The number of the page, from 1 to 1,000,000. Default: 1. */
  readonly page?: number;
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
}

/** One page of a list that is read with a cursor. */
export interface CursorPage<T> {
  /** The rows of this page. */
  items: T[];
  /** The `cursor` for the next page. Null on the last. */
  nextCursor: string | null;
}

export function pageSizeOf({ pageSize = 20 }: ListRequest): number {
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
