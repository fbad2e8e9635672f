import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const app = await testApp(import.meta.dirname, { with: ['@mortise/orders'] });

test('a card is shown only to users with its permission', async () => {
  expect(
    (await app.user({ permissions: ['orders.view'] }).get('/api/dashboard/cards')).body,
  ).toEqual([{ component: 'orders/status-card' }]);
  expect((await app.user().page('/', 'dashboard/home')).props.shell.slots).toEqual([]);
});
