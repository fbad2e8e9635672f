import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const app = await testApp(import.meta.dirname, { with: ['@mortise/orders'] });

test('a card is offered only to those who hold its permission', async () => {
  expect(
    (await app.user({ permissions: ['orders.view'] }).get('/api/dashboard/cards')).body,
  ).toEqual([{ component: 'orders/status-card' }]);
  expect((await app.user().page('/', 'dashboard/home')).props.shell.slots).toEqual([]);
});
