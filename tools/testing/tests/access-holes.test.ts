import { endpoint } from '@mortise/core';
import { currentKnex } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const forgetful = {
  name: 'forgetful',
  endpoints: [
    endpoint({ route: 'GET /', handle() {} }),
    endpoint({ route: 'GET /intended', anyUser: true, handle() {} }),
  ],
};
const app = await testApp(import.meta.dirname, { with: ['@mortise/orders', forgetful] });

test('a forgotten permission and a table without row-level security are both found', async () => {
  await app.run(() => currentKnex().raw('alter table orders.order no force row level security'));
  expect(await app.findAccessHoles()).toEqual([
    'GET /api/forgetful is open to every user. Give it a permission, or set anyUser: true.',
    ...['read', 'update', 'delete'].map(
      (verb) => `A second tenant can ${verb} a row of orders.order with raw SQL.`,
    ),
  ]);
});

test('page() reports the status and the page that it got instead', async () => {
  await expect(app.user().page('/orders', 'orders/browse')).rejects.toThrow(
    'responded 403 with core/error',
  );
});
