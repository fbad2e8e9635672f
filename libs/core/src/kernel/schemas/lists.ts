import { z } from 'zod';

const Listing = z.object({
  pageSize: z.int().min(1).max(100).default(20),
  /** A field, with `-` in front for descending. */
  sort: z.string().max(64).optional(),
  search: z.string().max(200).optional(),
});

/**
 * The query of a paged list: `?page=1&pageSize=20&sort=-total&search=…`, with at most 100 rows a
 * page. A repository's `page` takes it as it is.
 */
export const ListQuery = Listing.extend({ page: z.int().min(1).max(1_000_000).default(1) });
/** A parsed list query, with its defaults filled in. */
export type ListQuery = z.output<typeof ListQuery>;

/** Like `ListQuery`, with a `cursor` in place of `page`, for a repository's `cursorPage`. */
export const CursorQuery = Listing.extend({ cursor: z.string().max(2000).optional() });
/** A parsed cursor query, with its defaults filled in. */
export type CursorQuery = z.output<typeof CursorQuery>;

export const PAGE_FIELDS = {
  totalCount: z.int(),
  page: z.int(),
  pageSize: z.int(),
  isCountCapped: z.boolean().optional(),
  nextCursor: z.string().nullable().optional(),
  previousCursor: z.string().nullable().optional(),
  matchesWords: z.boolean().optional(),
};

/** One page of a list. */
export interface Paged<Item> {
  /** The rows of this page. */
  items: Item[];
  /** The number of rows on all pages together. */
  totalCount: number;
  /** The number of this page, from 1. */
  page: number;
  /** The most rows that a page holds. */
  pageSize: number;
  /** True if there may be more rows than `totalCount`, as `count=capped` allows. */
  isCountCapped?: boolean;
  /** The `cursor` of the next page, or null. It is there with `count=capped` or a cursor. */
  nextCursor?: string | null;
  /** The `cursor` of the previous page, or null. It is there whenever `nextCursor` is. */
  previousCursor?: string | null;
  /** True if the search went by the beginnings of words. */
  matchesWords?: boolean;
}

/**
 * The schema of one page of items, for `returns` or a page's props.
 *
 * @example
 * ```ts
 * import { endpoint } from '@mortise/core';
 * import { ListQuery, paged } from '@mortise/core/contracts';
 * import { can, OrderOut, Orders } from '@mortise/orders/contracts';
 *
 * export const listOrders = endpoint({
 *   route: 'GET /',
 *   permission: can.view,
 *   query: ListQuery,
 *   returns: paged(OrderOut),
 *   uses: { orders: Orders },
 *   handle: ({ query, orders }) => orders.page(query),
 * });
 * ```
 */
export function paged<Item extends z.ZodType>(item: Item): z.ZodType<Paged<z.output<Item>>> {
  return z.object({ items: z.array(item), ...PAGE_FIELDS });
}

/** The schema of `{ items, nextCursor }`, where `nextCursor` is null on the last page. */
export function cursorPaged<Item extends z.ZodType>(
  item: Item,
): z.ZodType<{ items: z.output<Item>[]; nextCursor: string | null }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}
