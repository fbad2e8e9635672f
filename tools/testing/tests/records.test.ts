import { join } from 'node:path';
import { asSystem, endpoint, Observer, provide } from '@mortise/core';
import { ListQuery } from '@mortise/core/contracts';
import { loadModule } from '@mortise/core/tooling';
import { Repository } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { Comment, Ticket, Visit } from './fixtures/helpdesk/src/models/ticket.ts';
import helpdesk from './fixtures/helpdesk/src/module.ts';

const reasons = [];
const app = await testApp(join(import.meta.dirname, 'fixtures/helpdesk'), {
  provides: [
    provide(Observer, {}, () => ({ onSystemAccess: ({ reason }) => reasons.push(reason) })),
  ],
});
const permissions = ['helpdesk.*'];

test('the module of a referenced entity is booted too', () => {
  expect(app.modules.map(({ name }) => name)).toEqual(['helpdesk', 'catalog']);
});

test('personas are the members of their own tenant', async () => {
  const admin = app.admin({ tenant: 'north', name: 'Zoe' });
  app.user({ id: 'ada', name: 'Ada', tenant: 'north' });
  app.user({ id: 'bob', tenant: 'south' });
  const assign = (assigneeId) => admin.post('/api/helpdesk', { subject: 'Help', assigneeId });
  expect((await assign('ada')).body.assignee).toEqual({ id: 'ada', label: 'Ada' });
  expect((await assign('bob')).status).toBe(422);

  const choices = async (query) =>
    (await admin.get(`/api/helpdesk/choices/assignee?${query}`)).body;
  const first = await choices('pageSize=1');
  expect(first.items).toEqual([{ id: 'ada', label: 'Ada' }]);
  expect(await choices(`cursor=${first.nextCursor}`)).toMatchObject({
    items: [{ label: 'Zoe' }],
    nextCursor: null,
  });
  expect((await choices('search=ZO')).items).toMatchObject([{ label: 'Zoe' }]);
});

test('insertSample fills sequences and references, past the policy and without asSystem', async () => {
  const id = await app.insertSample('visit', 'samples');
  const visits = new Repository(Visit, { labels: ['product', 'engineer'], with: ['ticket'] });
  expect(await app.runAs({ tenant: 'samples', permissions }, () => visits.get(id))).toMatchObject({
    ticket: { number: 1 },
    product: { label: expect.any(String) },
    engineer: { label: 'Sample member' },
  });
  expect(reasons).toEqual([]);
});

test('runAs applies the policy for a persona', async () => {
  const tenant = 'run-as';
  app.user({ id: 'ada', tenant });
  await app.insertSample('ticket', tenant, { assigneeId: 'ada' });
  const count = () => Ticket.query().resultSize();
  expect(await app.runAs({ id: 'ada', tenant }, count)).toBe(1);
  expect(await app.runAs({ id: 'bob', tenant }, count)).toBe(0);
  expect(await app.runAs({ id: 'bob', tenant, permissions }, count)).toBe(1);
});

test('a correct module has no holes, and the search leaves no rows or members behind', async () => {
  expect(await app.findAccessHoles()).toEqual([]);
  const manager = app.user({ tenant: 'policy-tenant', permissions });
  expect((await manager.get('/api/helpdesk')).body.items).toEqual([]);
  expect((await manager.get('/api/helpdesk/choices/assignee')).body.items).toHaveLength(1);
});

test('each kind of hole in a policy is found', async () => {
  const tickets = new Repository(Ticket, { searchable: ['subject'] });
  const comments = new Repository(Comment, { labels: ['ticket'] });
  const leaky = (route, handle, options = {}) =>
    endpoint({
      route,
      prefix: '/api/leaky',
      permission: 'helpdesk.view',
      returns: z.unknown(),
      handle: (input) => asSystem('A shortcut', () => handle(input)),
      ...options,
    });
  const edit = { body: z.object({ subject: z.string(), email: z.email() }) };
  const endpoints = [
    leaky('GET /list', () => Ticket.query().select('id')),
    leaky('GET /search', ({ query }) => (query.search ? Ticket.query().select('subject') : []), {
      query: ListQuery,
    }),
    leaky('GET /choices/:relation', ({ params }) => comments.choices(params.relation)),
    leaky('GET /notes', () => Ticket.query().select('note'), { permission: 'helpdesk.manageAll' }),
    leaky('GET /visits', undefined, { handle: () => Visit.query() }),
    leaky('GET /:id/exists', async ({ params }) => !!(await tickets.get(params.id))),
    leaky('PATCH /:id', ({ params }) => Ticket.query().where(params).patch({ subject: 'x' }), edit),
    leaky('DELETE /:id', ({ params }) => Comment.query().where(params).delete()),
  ];
  // The fixture gains the endpoints, and a hook that reads past the policy, for this test alone.
  const [module] = app.modules;
  const original = module.endpoints;
  helpdesk.endpoints = endpoints;
  module.endpoints = (await loadModule(helpdesk)).endpoints;
  Comment.beforeFind = async ({ cancelQuery }) =>
    cancelQuery(await asSystem('A shortcut', () => Comment.knex()('helpdesk.comment')));
  onTestFinished(() => {
    module.endpoints = original;
    delete helpdesk.endpoints;
    delete Comment.beforeFind;
  });
  await app.restart();

  const hidden = (table) => `a row of helpdesk.${table} that its policy hides.`;
  expect(await app.findAccessHoles()).toEqual([
    `A query through Comment can read ${hidden('comment')}`,
    `GET /api/leaky/list shows ${hidden('ticket')}`,
    `GET /api/leaky/search shows ${hidden('ticket')}`,
    `GET /api/leaky/choices/:relation shows ${hidden('ticket')}`,
    'GET /api/leaky/notes shows the field note of helpdesk.ticket, which its policy hides.',
    `GET /api/leaky/visits shows ${hidden('ticket')}`,
    'GET /api/leaky/visits shows a row of helpdesk.visit that belongs to a hidden row of helpdesk.ticket. Give visit a policy, such as one that follows its parent.',
    `GET /api/leaky/:id/exists responds with 200, and not 404, to ${hidden('ticket')}`,
    `PATCH /api/leaky/:id changes ${hidden('ticket')}`,
    `DELETE /api/leaky/:id changes ${hidden('comment')}`,
  ]);
});
