import { endpoint } from '@mortise/core';
import { currentKnex } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const forgetful = {
  name: 'forgetful',
  endpoints: [
    endpoint({ route: 'GET /', handle() {} }),
    endpoint({ route: 'GET /meant', anyUser: true, handle() {} }),
  ],
};
const app = await testApp(import.meta.dirname, { with: ['@mortise/orders', forgetful] });

test('a forgotten permission and a lost policy are both found', async () => {
  await app.run(() => currentKnex().raw('alter table orders.order no force row level security'));
  expect(await app.findAccessHoles()).toEqual([
    'GET /api/forgetful is open to every user. Give it a permission, or say anyUser: true.',
    ...['read', 'update', 'delete'].map(
      (verb) => `A second tenant can ${verb} in SQL a row of orders.order.`,
    ),
  ]);
});

test('a page assertion says what came instead', async () => {
  await expect(app.user().page('/orders', 'orders/browse')).rejects.toThrow(
    'answered 403 with core/error',
  );
});
