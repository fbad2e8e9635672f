import { action, back, localPath, newToken, prop, redirect, view } from '@mortise/core';
import { ListQuery, paged } from '@mortise/core/contracts';
import { z } from 'zod';
import { BookInput, BookOut, Books, can } from '../contracts.ts';

const uses = { service: Books };

export const browse = view({
  route: 'GET /',
  page: 'library/browse',
  permission: can.view,
  query: ListQuery,
  props: {
    books: prop(paged(BookOut)).scroll(),
    count: prop(z.int()).deferred({ group: 'side', rescue: true }),
    heading: prop(z.string()).always(),
    shelf: {
      names: prop(z.array(z.string())).append(),
      floor: prop(z.int()).once({ seconds: 60 }),
      map: prop(z.string()).optional(),
    },
  },
  uses,
  handle: ({ query, service, t }) => ({
    books: () => service.page(query),
    count: () => service.count(),
    heading: t('library.books'),
    shelf: { names: ['A'], floor: 2, map: () => 'Left' },
  }),
});

export const edit = view({
  route: 'GET /:id/edit',
  page: 'library/edit',
  layout: 'admin',
  permission: can.edit,
  props: { book: BookOut },
  uses,
  handle: async ({ params, service }) => ({ book: await service.get(params.id) }),
});

export const store = action({
  route: 'POST /',
  permission: can.edit,
  query: z.object({ next: z.string().optional() }),
  body: BookInput,
  uses,
  async handle({ query, body, service }) {
    const { title } = await service.create(body);
    return redirect(localPath(query.next, '/books'), {
      success: 'library.saved',
      values: { title },
    });
  },
});

export const issueCard = action({
  route: 'POST /card',
  permission: can.edit,
  handle: () => back({ flash: { card: newToken() } }),
});
