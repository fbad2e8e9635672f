import { Events, Settings } from '@mortise/core';
import { defineEvent } from '@mortise/core/contracts';
import { currentKnex } from '@mortise/db';
import { startTestApp, testApp } from '@mortise/testing';
import { createTestDatabase } from '@mortise/testing/database';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { prune } from '../src/retention.ts';

const app = await testApp(import.meta.dirname, {
  with: ['@mortise/orders', '@mortise/users'],
  environment: { MORTISE_SETTING_AUDIT_LOGS_KEEP_DAYS: '10' },
});
const order = { customerEmail: 'buyer@example.com', total: '1' };
const entries = async (client, query = '') =>
  (await client.get(`/api/audit-logs?${query}`)).body.items;

test("a record's history has each change, field by field, and only its tenant sees it", async () => {
  const admin = app.admin({ id: 'editor', tenant: 'history' });
  const { id } = (await admin.post('/api/orders', order)).body;
  await admin.patch(`/api/orders/${id}`, { total: '2' });
  await admin.delete(`/api/orders/${id}`);
  const history = await entries(admin, `entityId=${id}`);
  expect(history).toMatchObject([
    { action: 'deleted' },
    { action: 'updated', entity: 'orders.order', userId: 'editor', userName: 'Test user' },
    { action: 'created', before: null },
  ]);
  expect(history[1].before).toEqual({ total: '1.00' });
  expect(history[1].after).toEqual({ total: '2.00' });
  expect(await entries(admin, 'kind=event')).toMatchObject([
    { action: 'orders.placed', after: { orderId: id } },
  ]);
  expect(await entries(admin, 'to=2020-01-01')).toEqual([]);
  expect(await entries(app.admin(), `entityId=${id}`)).toEqual([]);
});

test('sign-ins and refused requests are recorded, and secrets are not', async () => {
  await app
    .admin()
    .post('/api/users', { email: 'new@example.com', name: 'New', password: 'long enough' });
  for (const password of ['wrong', 'long enough'])
    await app.anonymous().post('/api/auth/login', { email: 'new@example.com', password });
  const platform = await entries(app.admin(), 'level=platform');
  expect(platform.slice(0, 4)).toMatchObject([
    { action: 'users.signedIn' },
    { action: 'users.signInFailed' },
    { action: 'users.created' },
    { entity: 'users.user', after: { passwordHash: '********' } },
  ]);
  const tenantAdmin = app.user({ permissions: ['*'], tenant: 'acme' });
  expect((await tenantAdmin.get('/api/audit-logs/export?level=platform')).status).toBe(403);
  expect((await entries(app.admin(), 'level=platform'))[0]).toMatchObject({
    kind: 'refusal',
    entity: 'GET /api/audit-logs/export',
  });
});

test('a bulk write is recorded row by row, and the CSV export is complete and escapes formulas', async () => {
  const rows = Array.from({ length: 620 }, () => ({ customerEmail: 'a@example.com', total: '1' }));
  await app.run(() => currentKnex()('orders.order').insert(rows), 'bulk');
  await app.admin({ id: '=HYPERLINK("x")', tenant: 'bulk' }).post('/api/orders', order);
  const { body, headers } = await app
    .admin({ tenant: 'bulk' })
    .get('/api/audit-logs/export?kind=change');
  const lines = body.trimEnd().split('\r\n');
  expect(headers['content-type']).toBe('text/csv; charset=utf-8');
  expect(lines[0].slice(0, 7)).toBe('\uFEFFid,at,');
  expect(lines).toHaveLength(622);
  expect(new Set(lines).size).toBe(622);
  expect(lines[1]).toContain(`"'=HYPERLINK(""x"")"`);
});

test('entries older than the retention period are deleted', async () => {
  const aged = (days) => ({
    kind: 'event',
    action: `${days} days`,
    at: new Date(Date.now() - days * 86_400_000),
  });
  await app.run(() => currentKnex()('audit_logs.entry').insert([aged(9), aged(11)]), 'old');
  await app.run(() => prune({ settings: app.get(Settings) }));
  expect(await entries(app.admin({ tenant: 'old' }))).toMatchObject([{ action: '9 days' }]);
});

test('with a database of its own, it records commits and no rollbacks', async () => {
  const auditDatabase = await createTestDatabase();
  const splitApp = await startTestApp(import.meta.dirname, {
    with: ['@mortise/orders'],
    environment: { MORTISE_DATABASE_URL_AUDIT_LOGS: auditDatabase.url },
  });
  onTestFinished(() => splitApp.stop().then(auditDatabase.drop));
  await splitApp.run(() => splitApp.insertSample('order'));
  const rolledBack = splitApp.run(async () => {
    await currentKnex()('orders.order').insert(order);
    throw new Error('Roll back.');
  });
  await expect(rolledBack).rejects.toThrow('Roll back.');
  expect(await entries(splitApp.admin())).toHaveLength(1);
  expect(await splitApp.run(() => currentKnex()('audit_logs.entry'))).toEqual([]);
});

test('an event is recorded even if JSON cannot hold its payload', async () => {
  const Odd = defineEvent('orders.odd', z.unknown());
  const payload = { cut: 'a🦁'.slice(0, 2), big: 2n ** 64n, ids: new Set([1]), token: 'hidden' };
  await app.run(() => app.get(Events).publish(Odd, payload), 'odd');
  expect(await entries(app.admin({ tenant: 'odd' }))).toMatchObject([
    { after: { cut: 'a\uFFFD', big: '18446744073709551616', ids: [1], token: '********' } },
  ]);
});

test('the list filters and pages by cursor, and describes the fields of a change', async () => {
  const admin = app.admin({ tenant: 'listed' });
  const { id } = (await admin.post('/api/orders', order)).body;
  await admin.patch(`/api/orders/${id}`, { status: 'paid' });
  const path = `/api/audit-logs/entries?filter[entityId]=${id}&count=capped&pageSize=1`;
  const first = (await admin.get(path)).body;
  expect(first.totalCount).toBe(2);
  expect(first.items[0].fields).toEqual({
    status: { label: 'Status', type: 'enum', choices: expect.objectContaining({ paid: 'Paid' }) },
  });
  const second = (await admin.get(`${path}&cursor=${first.nextCursor}`)).body;
  expect(second.items).toMatchObject([{ action: 'created' }]);
  expect((await app.admin().get(path)).body.items).toEqual([]);

  const { props } = await admin.page('/admin/audit-logs?kind=event');
  expect(props.entries.items).toMatchObject([{ action: 'orders.placed' }]);
  expect(await entries(admin, 'filter[kind]=event&sort=any')).toHaveLength(1);
  expect((await admin.get('/api/audit-logs/export?filter[kind]=event')).body).not.toContain('paid');
  expect((await admin.get('/api/audit-logs/entries?filter[after][empty]=true')).status).toBe(422);
});

test('a range of times is in the order of time, and only the list takes a sort', async () => {
  const on = (day) => ({ kind: 'event', action: day, at: new Date(`2030-01-${day}`) });
  for (const day of ['02', '03', '01'])
    await app.run(() => currentKnex()('audit_logs.entry').insert(on(day)), 'ranged');
  const days = async (path) =>
    (await app.admin({ tenant: 'ranged' }).get(path)).body.items.map(({ action }) => action);
  const range = 'filter[at][gte]=2030-01-01';
  expect(await days(`/api/audit-logs/entries?${range}`)).toEqual(['03', '02', '01']);
  expect(await days('/api/audit-logs/entries?sort=at')).toEqual(['01', '02', '03']);
  expect(await days('/api/audit-logs?from=2030-01-01&sort=at')).toEqual(['01', '03', '02']);
});

test("the list keeps the platform's entries from a tenant's admin, and its export from a viewer", async () => {
  const path = '/api/audit-logs/entries?level=platform&filter[entity]=users.user';
  expect((await app.admin().get(path)).body.items).not.toEqual([]);
  expect((await app.user({ permissions: ['*'], tenant: 'acme' }).get(path)).status).toBe(403);
  const { props } = await app.user({ permissions: ['audit-logs.view'] }).page('/admin/audit-logs');
  expect(props.entries.list.canExport).toBe(false);
});
