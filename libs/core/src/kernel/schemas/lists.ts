import { z } from 'zod';

const Listing = z.object({
  pageSize: z.int().min(1).max(100).default(20),
  /** A field, with `-` in front for descending. */
  sort: z.string().max(64).optional(),
  search: z.string().max(200).optional(),
});

export const ListQuery = Listing.extend({ page: z.int().min(1).max(1_000_000).default(1) });
export type ListQuery = z.output<typeof ListQuery>;

export const CursorQuery = Listing.extend({ cursor: z.string().max(2000).optional() });
export type CursorQuery = z.output<typeof CursorQuery>;

export interface Paged<Item> {
  items: Item[];
  totalCount: number;
  page: number;
  pageSize: number;
}

export function paged<Item extends z.ZodType>(item: Item): z.ZodType<Paged<z.output<Item>>> {
  return z.object({ items: z.array(item), totalCount: z.int(), page: z.int(), pageSize: z.int() });
}

export function cursorPaged<Item extends z.ZodType>(
  item: Item,
): z.ZodType<{ items: z.output<Item>[]; nextCursor: string | null }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}
