import { join } from 'node:path';
import { asSystem, defineList, endpoint, Lists } from '@mortise/core';
import { paged } from '@mortise/core/contracts';
import { checkModules, loadModule, withListEndpoints } from '@mortise/core/tooling';
import { column, compose, defineTable, MultiTenant } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { Ticket } from './fixtures/helpdesk/src/models/ticket.ts';

const escalated = [];
const list = defineList(Ticket, {
  name: 'queue',
  permission: 'helpdesk.view',
  columns: {
    subject: { search: true, indexed: false },
    number: { sort: true, filter: true },
    note: { search: true, sort: true, filter: true },
    assignee: { filter: true },
  },
  actions: {
    escalate: {
      label: 'core.ui.edit',
      permission: 'helpdesk.edit',
      run: (id) => escalated.push(id),
    },
  },
});
const uses = { lists: Lists };
const permission = 'helpdesk.view';
const queue = {
  name: 'queue',
  lists: [list],
  endpoints: [
    endpoint({
      route: 'GET /',
      permission,
      query: list.pageQuery,
      returns: list.props,
      uses,
      handle: ({ query, lists }) => lists.show(list, query),
    }),
    endpoint({
      route: 'POST /:id/:action',
      permission,
      uses,
      handle: ({ params, lists }) => lists.run(list, params.action, params.id),
    }),
  ],
};
const app = await testApp(join(import.meta.dirname, 'fixtures/helpdesk'), { with: [queue] });
const tenant = 'queued';
const ada = app.user({
  id: 'ada',
  name: 'Ada',
  tenant,
  permissions: ['helpdesk.view', 'helpdesk.edit'],
});
const bob = app.user({ id: 'bob', name: 'Bob', tenant, permissions: ['helpdesk.view'] });
const admin = app.admin({ tenant });
const subjectsOf = async (client, query) =>
  (await client.get(`/api/queue?${query}`)).body.items.map(({ subject }) => subject);

const tickets = {};
beforeAll(async () => {
  for (const [subject, assigneeId, note] of [
    ['Printer', 'ada', 'secret'],
    ['Mail', 'bob', null],
    ['Desk', null, null],
  ]) {
    const insert = () => Ticket.query().insert({ subject, assigneeId, note });
    tickets[subject] = (await app.run(() => asSystem('Set up', insert), tenant)).id;
  }
});

test('a reference is filtered by its name or its column, and its label comes along', async () => {
  expect(await subjectsOf(admin, 'filter[assigneeId]=bob')).toEqual(['Mail']);
  expect(await subjectsOf(admin, 'filter[assignee][empty]=true')).toEqual(['Desk']);
  const { body } = await admin.get('/api/queue?filter[assignee][in]=ada,nobody');
  expect(body.items).toMatchObject([{ assignee: { id: 'ada', label: 'Ada' } }]);
  expect(body.list.labels).toEqual({ ada: 'Ada', nobody: null });
});

test("a reference's filter has a picker, and no other column has", async () => {
  expect((await ada.get('/api/queue/filters/assignee?search=bo')).body.items).toEqual([
    { id: 'bob', label: 'Bob' },
  ]);
  expect((await ada.get('/api/queue/filters/note')).status).toBe(404);
});

test('a running number is found as pages write it', async () => {
  expect(await subjectsOf(admin, 'search=%232')).toEqual(['Mail']);
});

test('no filter reaches past the policy', async () => {
  expect(await subjectsOf(ada, 'filter[assignee]=bob')).toEqual([]);
  expect(await subjectsOf(ada, `filter[id]=${tickets.Mail}`)).toEqual([]);
  expect(await subjectsOf(ada, 'filter[number][gte]=1&sort=-number')).toEqual(['Printer']);
});

test('a hidden field is no column, and neither a filter nor a search reveals it', async () => {
  const { body } = await ada.get('/api/queue?sort=note');
  expect(body.list.columns.map(({ key }) => key)).toEqual(['subject', 'number', 'assignee']);
  for (const query of ['filter[note]=secret', 'filter[note][empty]=false', 'search=secret']) {
    expect(await subjectsOf(ada, query), query).toEqual([]);
    expect(await subjectsOf(admin, query), query).toEqual(['Printer']);
  }
});

test('an action needs its permission and a visible row', async () => {
  const statusOf = async (client, id, action = 'escalate') =>
    (await client.post(`/api/queue/${id}/${action}`)).status;
  expect(await statusOf(bob, tickets.Mail), 'without the permission').toBe(403);
  expect(await statusOf(ada, tickets.Mail), "on another's row").toBe(404);
  expect(await statusOf(ada, tickets.Printer, 'constructor'), 'an unknown action').toBe(404);
  expect(escalated).toEqual([]);
  expect(await statusOf(ada, tickets.Printer)).toBe(204);
  expect(escalated).toEqual([tickets.Printer]);
  expect((await bob.get('/api/queue')).body.list.actions).toEqual([]);
});

test('a list without a bin refuses to show one', async () => {
  expect((await admin.get('/api/queue?deleted=only')).body.errors).toEqual({
    deleted: ['This list has no bin.'],
  });
});

const Memo = compose(
  defineTable('memos', 'memo', {
    text: column.string(),
    data: column.json(),
    pin: column.text().sensitive(),
  }),
  MultiTenant,
);
const memoList = (options) =>
  defineList(Memo, { name: 'memos', permission: 'memos.view', columns: {}, ...options });

test.for([
  [{ columns: { title: {} } }, 'is no column'],
  [{ columns: { pin: {} } }, 'is sensitive'],
  [{ columns: { data: { sort: true } } }, 'cannot be sorted'],
  [{ columns: { data: { search: true } } }, 'cannot be searched'],
  [{ delete: { permission: undefined, run() {} } }, 'is undefined'],
  [{ restore: { permission: 'memos.edit', run() {} } }, 'SoftDeletes'],
  [{ link: 'https://example.com/:id' }, 'as paths'],
  [{ actions: { delete: { permission: 'memos.edit', run() {} } } }, 'not delete or restore'],
  [{ actions: { pin: { permission: 'memos.edit', run() {} } } }, 'a label, such as "memos.pin"'],
])('the definition %j is refused', ([options, message]) => {
  expect(() => memoList(options)).toThrow(message);
});

test('the boot reports a misnamed list, an undeclared permission and missing messages', async () => {
  const actions = { pin: { label: 'memos.pin', permission: 'memos.view', run() {} } };
  const module = await loadModule({
    name: 'memos',
    lists: [memoList({ columns: { text: {} }, actions }), memoList({ name: 'notes' })],
  });
  const findings = checkModules([module]).map(({ code, message }) => `${code}: ${message}`);
  expect(findings).toContainEqual(expect.stringMatching(/^list-invalid: .*"notes"/));
  expect(findings).toContainEqual(expect.stringMatching(/^permission-undeclared: .*memos\.view/));
  expect(findings).toContainEqual(
    expect.stringMatching(/^translation-missing: .*memos\.fields\.text/),
  );
  expect(findings).toContainEqual(expect.stringMatching(/^translation-missing: .*memos\.pin/));
});

test("a module's own route wins over one that another adds to every list", async () => {
  const route = (path, prefix) =>
    endpoint({ prefix, route: `GET ${path}`, returns: paged(z.object({})), handle() {} });
  const owner = { name: 'memos', lists: [memoList()], endpoints: [route('/export')] };
  const tools = {
    name: 'tools',
    listEndpoints: ({ api }) => ({ export: route('/export', api), print: route('/print', api) }),
  };
  const [, withRoutes] = withListEndpoints(await Promise.all([owner, tools].map(loadModule)));
  expect(withRoutes.endpoints.map(({ name }) => name)).toEqual(['printMemos']);
});
