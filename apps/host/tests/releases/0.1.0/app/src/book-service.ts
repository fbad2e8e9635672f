import { type Cache, type Caches, ConflictError, type Events, NotFoundError } from '@mortise/core';
import {
  allOf,
  anyOf,
  currentTenantId,
  holdLock,
  not,
  Repository,
  type Specification,
  withTenant,
} from '@mortise/db';
import { BookLent, type Books } from './contracts.ts';
import { Book, Loan } from './models/book.ts';

export const books = new Repository(Book, {
  sortable: ['title', 'price'],
  searchable: ['title'],
  notFound: () => new NotFoundError('library.errors.notFound'),
});
export const loans = new Repository(Loan);

const lent: Specification<Book> = (query) => query.where('isLent', true);
const poetry: Specification<Book> = (query) => query.where('genre', 'poetry');
const cheap: Specification<Book> = (query) => query.where('price', '<', 10);
export const recommended = allOf(not(lent), anyOf(poetry, cheap));

export function bookService({ events, caches }: { events: Events; caches: Caches }): Books {
  const counts: Cache<number> = caches.create('library.counts', (tenantId) =>
    withTenant(tenantId, () => books.count()),
  );
  return {
    page: (query) => books.page(query),
    feed: (query) => books.cursorPage(query),
    get: (id) => books.get(id),
    count: () => counts.get(currentTenantId() ?? ''),
    update: (id, input) => books.update(id, input),
    async create(input) {
      await counts.forget(currentTenantId());
      return books.create(input);
    },
    async delete(id) {
      await counts.forget();
      await books.delete(id);
    },
    async lend(id, email) {
      await holdLock('library.lend', 'library');
      const { title, isLent, version } = await books.get(id, { lock: true });
      if (isLent) throw new ConflictError('library.errors.lent');
      await books.query().where({ id }).expectVersion(version).patch({ isLent: true });
      await loans.append({ bookId: id, email });
      await events.publish(BookLent, { title, email });
    },
  };
}
