import { startTestApp, testApp } from '@mortise/testing';
import { expect, onTestFinished, test } from 'vitest';

const app = await testApp(import.meta.dirname, { with: ['@mortise/catalog'] });
const admin = app.admin();
const stock = async (stockQuantity) =>
  (await admin.post('/api/v1/products', { name: crypto.randomUUID(), price: '1', stockQuantity }))
    .body.id;
const left = async (id) => (await admin.get(`/api/v1/products/${id}`)).body.stockQuantity;
const order = (client, productId, customerEmail = 'buyer@example.com') =>
  client.post('/api/orders', { customerEmail, total: '1', lines: [{ productId, quantity: 1 }] });

test('of 50 orders at once for 10 in stock, exactly 10 succeed', async () => {
  const id = await stock(10);
  const statuses = (
    await Promise.all(Array.from({ length: 50 }, () => order(admin, id, 'rush@example.com')))
  ).map(({ status }) => status);
  expect(statuses.sort()).toEqual([...Array(10).fill(201), ...Array(40).fill(409)]);
  expect([await left(id), (await admin.get('/api/orders?search=rush')).body.totalCount]).toEqual([
    0, 10,
  ]);
});

test('a cancelled order gives its stock back, once', async () => {
  const id = await stock(1);
  const { body } = await order(admin, id);
  for (const _ of [1, 2]) await admin.patch(`/api/orders/${body.id}`, { status: 'cancelled' });
  expect(await left(id)).toBe(1);
});

test("an order cannot draw on another tenant's stock", async () => {
  const id = await stock(1);
  expect([(await order(app.admin({ tenant: 'other' }), id)).status, await left(id)]).toEqual([
    404, 1,
  ]);
});

test('without the catalog, an order with lines is refused', async () => {
  const alone = await startTestApp(import.meta.dirname);
  onTestFinished(() => alone.stop());
  expect((await order(alone.admin(), crypto.randomUUID())).body.errors).toHaveProperty('lines');
});
