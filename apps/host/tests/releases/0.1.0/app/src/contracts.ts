import {
  type CursorQuery,
  defineContract,
  defineEvent,
  defineFlag,
  defineJob,
  definePermissions,
  defineRateLimit,
  defineSetting,
  field,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import type { CursorPage } from '@mortise/db';
import { z } from 'zod';

export const can = definePermissions('library', ['view', 'edit', 'report'], {
  platform: ['report'],
});

export const BookInput = z.object({
  title: field.string(100),
  price: field.decimal(8, 2),
  genre: z.enum(['novel', 'poetry']).optional(),
  publishedOn: field.date().nullish(),
  notes: field.text().nullish(),
});
export const BookUpdate = BookInput.partial().extend({ version: field.integer().optional() });
export const BookOut = z.object({
  id: z.string(),
  title: z.string(),
  price: z.string(),
  genre: z.string(),
  isLent: z.boolean(),
  version: z.int(),
  createdAt: z.date(),
  createdBy: z.string().nullable(),
});
export type BookOut = z.output<typeof BookOut>;

export interface Books {
  page(query: ListQuery): Promise<Paged<BookOut>>;
  feed(query: CursorQuery): Promise<CursorPage<BookOut>>;
  get(id: string): Promise<BookOut>;
  count(): Promise<number>;
  create(input: z.output<typeof BookInput>): Promise<BookOut>;
  update(id: string, input: z.output<typeof BookUpdate>): Promise<BookOut>;
  delete(id: string): Promise<void>;
  lend(id: string, email: string): Promise<void>;
}
export const Books = defineContract<Books>('library.books');
export const BookCount = defineContract<Pick<Books, 'count'>>('library.count');
export const Branch = defineContract<{ name: string }>('library.branch', { many: true });

export const BookLent = defineEvent(
  'library.lent',
  z.object({ title: z.string(), email: z.string() }),
);
export const Withdraw = defineJob('library.withdraw', z.object({ id: z.string() }), { retries: 1 });

export const loanDays = defineSetting({
  key: 'library.loanDays',
  label: 'library.lend',
  scope: 'tenant',
  type: 'number',
  min: 1,
  default: 14,
});
export const feed = defineFlag({ key: 'library.feed', label: 'library.books' });
export const lookups = defineRateLimit({
  key: 'library.lookups',
  label: 'library.books',
  by: 'address',
  limit: 1,
  seconds: 3600,
});
