import { subscribe } from '@mortise/core';
import { OrderPlaced } from '@mortise/orders/contracts';
import { startTestApp, testApp } from '@mortise/testing';
import pg from 'pg';
import { afterAll, expect, test, vi } from 'vitest';

const veto = { isOn: false };
const vetoing = {
  name: 'veto',
  order: 9,
  subscribers: [
    subscribe(OrderPlaced, {}, async () => {
      if (veto.isOn) throw new Error('Vetoed.');
    }),
  ],
};
const app = await testApp(import.meta.dirname, { with: [vetoing] });
const second = await startTestApp(import.meta.dirname, { beside: app });
afterAll(() => second.stop());
const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

test('an order is mailed and audited, and a rolled-back one is neither', async () => {
  const admin = app.admin({ tenant: 'shop' });
  const items = async (path) => (await admin.get(path)).body.items;
  veto.isOn = true;
  expect(
    (await admin.post('/api/orders', { customerEmail: 'undone@example.com', total: '1' })).status,
  ).toBe(500);
  veto.isOn = false;
  await admin.post('/api/orders', { customerEmail: 'buyer@example.com', total: '2' });
  await until(async () =>
    expect(await items('/api/jobs')).toMatchObject([
      { name: 'orders.confirm', state: 'completed' },
    ]),
  );
  expect(await items('/api/email/messages')).toMatchObject([
    { to: 'buyer@example.com', subject: 'We have your order' },
  ]);
  expect(await items('/api/audit-logs?kind=change')).toMatchObject([
    { after: { customerEmail: 'buyer@example.com' } },
  ]);
});

test('a setting, a flag and a limit reach the other host, also after its connections were terminated', async () => {
  for (const size of [3, 4]) {
    const isOn = size === 4;
    await until(async () => {
      const responses = await Promise.all([
        app.admin().put('/api/settings/orders.pageSize?scope=application', { value: size }),
        app.admin().put('/api/flags/orders.statusCard/override', {
          target: 'global',
          percentage: isOn ? 100 : 0,
        }),
        app.admin().put('/api/rate-limits/users.mail', { limit: isOn ? 1000 : 1, seconds: 600 }),
      ]);
      expect(responses.map(({ status }) => status)).toEqual([204, 204, 204]);
    });
    await until(async () => {
      expect((await second.admin().page('/orders')).props.orders.pageSize).toBe(size);
      expect((await second.admin().get('/api/dashboard/cards')).body).toHaveLength(Number(isOn));
      expect((await second.anonymous().post('/api/auth/forgot', {})).status).toBe(isOn ? 422 : 429);
    });
    const superuser = new pg.Client(app.database.superuserUrl);
    await superuser.connect();
    await superuser.query(
      'select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
    );
    await superuser.end();
  }
});
