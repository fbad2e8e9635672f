import { join } from 'node:path';
import { MemberDirectory } from '@mortise/core';
import { readPackage } from '@mortise/core/tooling';
import { currentKnex } from '@mortise/db';
import { startTestApp, testApp } from '@mortise/testing';
import { createTestDatabase } from '@mortise/testing/database';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Members } from '../src/contracts.ts';

const helpdesk = readPackage(
  join(import.meta.dirname, '../../../tools/testing/tests/fixtures/helpdesk'),
);
const app = await testApp(import.meta.dirname, { with: [helpdesk] });
const PASSWORD = 'a password for tests';

async function addMember(host, name, ...tenants) {
  const id = await host.insertSample('users.user', undefined, {
    name,
    email: `${name.toLowerCase()}@${tenants[0]}.example.com`,
  });
  for (const tenant of tenants) await host.run(() => host.get(Members).add(id), tenant);
  return id;
}
async function signIn(email) {
  const client = app.anonymous();
  const { body } = await client.post('/api/auth/login', { email, password: PASSWORD });
  return Object.assign(client, { id: body.id });
}
const find = (host, tenant, ids, lock = false) =>
  host.run(() => host.get(MemberDirectory).find(ids, { lock }), tenant);
const search = (host, tenant, query) =>
  host.run(() => host.get(MemberDirectory).search({ pageSize: 20, ...query }), tenant);
const labelsOf = ({ items }) => items.map(({ label }) => label);
const assign = (tenant, assigneeId) =>
  app.admin({ tenant }).post('/api/helpdesk', { subject: 'Help', assigneeId });
const assigneeOf = async (tenant, ticket) =>
  (await app.admin({ tenant }).get(`/api/helpdesk/${ticket.body.id}`)).body.assigneeId;

async function expectOnlyOwnMembers(host) {
  const ada = await addMember(host, 'Ada', 'north');
  await addMember(host, 'Cem', 'north');
  await addMember(host, 'bea', 'north');
  const stranger = await addMember(host, 'Abe', 'south');
  await host.run(() => host.get(Members).add('no-account'), 'north');
  for (const lock of [false, true])
    expect(await find(host, 'north', [ada, stranger, 'no-account'], lock)).toEqual([
      { id: ada, label: 'Ada' },
    ]);
  const first = await search(host, 'north', { pageSize: 2 });
  expect(labelsOf(first)).toEqual(['Ada', 'bea']);
  expect(await search(host, 'north', { cursor: first.nextCursor })).toMatchObject({
    items: [{ label: 'Cem' }],
    nextCursor: null,
  });
  expect(labelsOf(await search(host, 'north', { search: 'CEM@north' }))).toEqual(['Cem']);
  expect(labelsOf(await search(host, 'north', { search: 'Abe' }))).toEqual([]);
}

test("it finds, searches and pages only the tenant's own members", () => expectOnlyOwnMembers(app));

test('it does the same when memberships are in a database of their own', async () => {
  const database = await createTestDatabase();
  const split = await startTestApp(import.meta.dirname, {
    environment: { MORTISE_DATABASE_URL_TENANTS: database.url },
  });
  onTestFinished(() => split.stop().then(database.drop));
  await expectOnlyOwnMembers(split);
});

test('while tenancy is off, every account is a member', async () => {
  const id = await addMember(app, 'Dov', 'elsewhere');
  const single = await startTestApp(import.meta.dirname, {
    beside: app,
    environment: { MORTISE_MULTI_TENANT: 'false' },
  });
  onTestFinished(() => single.stop());
  expect(await find(single, 'default', [id], true)).toEqual([{ id, label: 'Dov' }]);
  expect(labelsOf(await search(single, 'default', { search: 'Dov' }))).toEqual(['Dov']);
});

test('an admin without a membership can own records, and is offered only to themselves', async () => {
  await app.admin().post('/api/tenants', { slug: 'visited', name: 'Visited' });
  const root = await signIn('admin@example.com');
  const visitor = root.with({ 'X-Tenant': 'visited' });
  const { body } = await visitor.post('/api/helpdesk', { subject: 'Help', assigneeId: root.id });
  expect(body.assignee).toEqual({ id: root.id, label: expect.any(String) });
  expect((await visitor.get('/api/helpdesk/choices/assignee')).body.items).toEqual([body.assignee]);
  expect((await search(app, 'visited')).items).toEqual([]);
});

test('removing a member applies the delete rules in that tenant alone', async () => {
  const id = await addMember(app, 'Eve', 'left', 'stayed');
  const left = await assign('left', id);
  const stayed = await assign('stayed', id);
  expect((await app.admin({ tenant: 'left' }).delete(`/api/members/${id}`)).status).toBe(204);
  expect(await assigneeOf('left', left)).toBeNull();
  expect(await assigneeOf('stayed', stayed)).toBe(id);
  expect((await assign('left', id)).status).toBe(422);

  await app.insertSample('visit', 'stayed', { engineerId: id });
  expect(await app.admin({ tenant: 'stayed' }).delete(`/api/members/${id}`)).toMatchObject({
    status: 409,
    body: { code: 'in_use', detail: expect.stringContaining('visit') },
  });
  expect(await assigneeOf('stayed', stayed)).toBe(id);
});

test('deleting an account applies them in every tenant', async () => {
  const email = 'leaver@example.com';
  const { id } = (
    await app.admin().post('/api/users', { email, name: 'Leaver', password: PASSWORD })
  ).body;
  await app.run(() => app.get(Members).add(id), 'second');
  const ticket = await assign('second', id);
  await app.insertSample('visit', 'second', { engineerId: id });
  const leaver = await signIn(email);
  const leave = () => leaver.delete('/api/account', { currentPassword: PASSWORD });
  expect(await leave()).toMatchObject({ status: 409, body: { code: 'in_use' } });
  await app.run(() => currentKnex()('helpdesk.visit').delete(), 'second');
  expect((await leave()).status).toBe(204);
  expect(await assigneeOf('second', ticket)).toBeNull();
});

test('a removal waits for a write that is assigning the member, and then sees its row', async () => {
  const id = await addMember(app, 'Fay', 'race');
  const waitingLocks = async () =>
    (
      await currentKnex().raw(
        'select from pg_locks where pg_backend_pid() = any(pg_blocking_pids(pid))',
      )
    ).rowCount;
  const { ticketId, removal } = await app.runAs(
    { tenant: 'race', permissions: ['*'] },
    async () => {
      const [ticket] = await currentKnex()('helpdesk.ticket').insert(
        { subject: 'Help', assigneeId: id },
        'id',
      );
      const removal = app.admin({ tenant: 'race' }).delete(`/api/members/${id}`);
      await vi.waitUntil(waitingLocks, { timeout: 60_000 });
      return { ticketId: ticket.id, removal };
    },
  );
  expect((await removal).status).toBe(204);
  expect(await assigneeOf('race', { body: { id: ticketId } })).toBeNull();
});
