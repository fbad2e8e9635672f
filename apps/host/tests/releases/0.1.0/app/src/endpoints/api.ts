import {
  Access,
  covers,
  endpoint,
  every,
  Flags,
  ForbiddenError,
  InvalidError,
  Jobs,
  Registry,
  Secrets,
  Translator,
} from '@mortise/core';
import {
  AtLevel,
  CursorQuery,
  cursorPaged,
  field,
  ListQuery,
  paged,
} from '@mortise/core/contracts';
import { acrossTenants } from '@mortise/db';
import { z } from 'zod';
import { books, recommended } from '../book-service.ts';
import {
  BookCount,
  BookInput,
  BookOut,
  Books,
  BookUpdate,
  Branch,
  can,
  feed,
  lookups,
  Withdraw,
} from '../contracts.ts';

const reading = { permission: can.view, uses: { service: Books } };
const writing = { permission: can.edit, uses: { service: Books } };

export const list = endpoint({
  ...reading,
  route: 'GET /',
  summary: 'List the books',
  query: ListQuery,
  returns: paged(BookOut),
  handle: ({ query, service }) => service.page(query),
});

export const scroll = endpoint({
  ...reading,
  route: 'GET /feed',
  flag: feed,
  query: CursorQuery,
  returns: cursorPaged(BookOut),
  handle: ({ query, service }) => service.feed(query),
});

export const picks = endpoint({
  route: 'GET /picks',
  version: [1, 2],
  permission: can.view,
  returns: z.array(BookOut.pick({ title: true })),
  handle: () => books.list(recommended),
});

export const create = endpoint({
  ...writing,
  route: 'POST /',
  body: BookInput,
  returns: BookOut,
  status: 201,
  handle: ({ body, service }) => service.create(body),
});

export const update = endpoint({
  ...writing,
  route: 'PATCH /:id',
  params: z.object({ id: field.id() }),
  body: BookUpdate,
  returns: BookOut,
  handle: ({ params, body, service }) => service.update(params.id, body),
});

export const remove = endpoint({
  ...writing,
  route: 'DELETE /:id',
  handle: ({ params, service }) => service.delete(params.id),
});

export const lend = endpoint({
  ...writing,
  route: 'POST /:id/loans',
  body: z.object({ email: field.email(), until: field.timestamp().optional() }),
  handle({ params, body, user, service }) {
    if (body.email === user.email) throw new ForbiddenError();
    if (body.until && body.until < new Date())
      throw new InvalidError('library.lend', { field: 'until', code: 'in_the_past' });
    return service.lend(params.id, body.email);
  },
});

export const withdraw = endpoint({
  route: 'POST /:id/withdrawal',
  permission: can.edit,
  uses: { jobs: Jobs },
  handle: ({ params, jobs }) => jobs.enqueue(Withdraw, { id: params.id }),
});

export const report = endpoint({
  route: 'GET /report',
  permission: can.view,
  query: AtLevel,
  returns: z.object({ count: z.string(), branches: z.array(z.string()), hasFeed: z.boolean() }),
  uses: {
    access: Access,
    counter: BookCount,
    branches: every(Branch),
    flags: Flags,
    translator: Translator,
  },
  async handle({ query, access, counter, branches, flags, translator }) {
    const count = await access.at(query.level, can.report, () =>
      query.level === 'platform' ? acrossTenants(() => books.count()) : counter.count(),
    );
    return {
      count: translator.t('library.count', { count }),
      branches: branches.map(({ name }) => name),
      hasFeed: await flags.isOn(feed),
    };
  },
});

export const about = endpoint({
  route: 'GET /about',
  public: true,
  rateLimit: lookups,
  returns: z.object({ permissions: z.array(z.string()), ticket: z.string() }),
  uses: { registry: Registry, secrets: Secrets },
  handle: async ({ registry, secrets }) => ({
    permissions: registry.permissions
      .map(({ name }) => name)
      .filter((name) => covers(['library.*'], name)),
    ticket: await secrets.seal('library.ticket', { seat: 7 }, 60),
  }),
});
