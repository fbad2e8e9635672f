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
  return z.object({ items: z.array(item), totalCount: z.int(), page: z.int(), pageSize: z.int() });
}

/** The schema of `{ items, nextCursor }`, where `nextCursor` is null on the last page. */
export function cursorPaged<Item extends z.ZodType>(
  item: Item,
): z.ZodType<{ items: z.output<Item>[]; nextCursor: string | null }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}
