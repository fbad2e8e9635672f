import { subscribe } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { OrderPlaced, Orders } from '../src/contracts.ts';

const veto = subscribe(OrderPlaced, { orders: Orders }, async ({ orderId }, { orders }) => {
  if ((await orders.get(orderId)).total === '13.00') throw new Error('A subscriber failed.');
});
const app = await testApp(import.meta.dirname, {
  with: [{ name: 'veto', subscribers: [veto] }],
});
const input = { customerEmail: 'buyer@example.com', total: '19.9' };
const clerk = () => app.user({ permissions: ['orders.*'], tenant: crypto.randomUUID() });

test('an order is placed, changed and deleted', async () => {
  const client = clerk();
  const { status, body: order } = await client.post('/api/orders', {
    customerEmail: ' Buyer@Example.com ',
    total: 19.9,
    version: 9,
    tenantId: 'other',
  });
  expect(status).toBe(201);
  expect(order).toEqual({
    id: expect.any(String),
    customerEmail: 'buyer@example.com',
    total: '19.90',
    status: 'pending',
    version: 1,
    lines: [],
  });
  expect(app.published(OrderPlaced)).toContainEqual({ orderId: order.id });

  const path = `/api/orders/${order.id}`;
  expect((await client.patch(path, { status: 'paid', version: 1 })).body).toEqual({
    ...order,
    status: 'paid',
    version: 2,
  });
  expect(await client.patch(path, { total: '1', version: 1 })).toMatchObject({
    status: 409,
    body: { code: 'version_conflict', expectedVersion: 1, actualVersion: 2 },
  });
  expect((await client.delete(path)).status).toBe(204);
  expect(await client.get(path)).toMatchObject({
    status: 404,
    body: { code: 'orders.not_found' },
  });
});

test('the list is paged, newest first, for the API and the page alike', async () => {
  const client = clerk();
  for (const total of ['1', '2', '3']) await client.post('/api/orders', { ...input, total });
  const expected = {
    items: [{ total: '3.00' }, { total: '2.00' }],
    totalCount: 3,
    page: 1,
    pageSize: 2,
  };
  expect((await client.get('/api/orders?pageSize=2')).body).toMatchObject(expected);
  expect((await client.page('/orders?pageSize=2', 'orders/browse')).props.orders).toMatchObject(
    expected,
  );
  expect((await client.get('/api/orders/counts')).body[0]).toEqual({ status: 'pending', count: 3 });
  for (const query of ['pageSize=101', 'page=0', 'sort=tenantId', 'search=%00'])
    expect((await client.get(`/api/orders?${query}`)).status).toBe(422);
});

test.each(['-1', '1.005', '123456789', '1e3', '', null, true])(
  'the total %j is refused with an error on that field',
  async (total) => {
    expect(await clerk().post('/api/orders', { ...input, total })).toMatchObject({
      status: 422,
      body: { errors: { total: [expect.any(String)] } },
    });
  },
);

test('a failing subscriber rolls the order back', async () => {
  const client = clerk();
  expect((await client.post('/api/orders', { ...input, total: '13' })).status).toBe(500);
  expect((await client.get('/api/orders')).body.totalCount).toBe(0);
});

test('each operation needs its own permission', async () => {
  const { body: order } = await app.admin().post('/api/orders', input);
  const calls = {
    view: (client) => client.get('/api/orders'),
    create: (client) => client.post('/api/orders', input),
    edit: (client) => client.patch(`/api/orders/${order.id}`, {}),
    delete: (client) => client.delete(`/api/orders/${order.id}`),
  };
  for (const granted of Object.keys(calls)) {
    for (const [operation, call] of Object.entries(calls)) {
      const { status } = await call(app.user({ permissions: [`orders.${granted}`] }));
      if (operation === granted) expect(status).not.toBe(403);
      else expect(status).toBe(403);
    }
  }
  expect(await app.findAccessHoles()).toEqual([]);
});
