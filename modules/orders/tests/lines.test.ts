import { startTestApp, testApp } from '@mortise/testing';
import { expect, onTestFinished, test } from 'vitest';

const app = await testApp(import.meta.dirname, { with: ['@mortise/catalog'] });
const admin = app.admin();

async function createProduct(stockQuantity) {
  const product = { name: crypto.randomUUID(), price: '1', stockQuantity };
  return (await admin.post('/api/v1/products', product)).body.id;
}
const stockOf = async (id) => (await admin.get(`/api/v1/products/${id}`)).body.stockQuantity;
const orderOne = (client, productId, fields = {}) =>
  client.post('/api/orders', {
    customerEmail: 'buyer@example.com',
    total: '1',
    lines: [{ productId, quantity: 1 }],
    ...fields,
  });

test('of 50 concurrent orders for 10 in stock, exactly 10 succeed', async () => {
  const id = await createProduct(10);
  const responses = await Promise.all(
    Array.from({ length: 50 }, () => orderOne(admin, id, { customerEmail: 'rush@example.com' })),
  );
  const statuses = responses.map(({ status }) => status);
  expect(statuses.sort()).toEqual([...Array(10).fill(201), ...Array(40).fill(409)]);
  expect(await stockOf(id)).toBe(0);
  expect((await admin.get('/api/orders?search=rush')).body.totalCount).toBe(10);
});

test('cancelling an order twice releases its stock once', async () => {
  const id = await createProduct(1);
  const { body: order } = await orderOne(admin, id);
  await admin.patch(`/api/orders/${order.id}`, { status: 'cancelled' });
  await admin.patch(`/api/orders/${order.id}`, { status: 'cancelled' });
  expect(await stockOf(id)).toBe(1);
});

test('an order that is created as cancelled reserves stock only when it is reopened', async () => {
  const id = await createProduct(1);
  const { body: order } = await orderOne(admin, id, { status: 'cancelled' });
  expect(await stockOf(id)).toBe(1);
  await admin.patch(`/api/orders/${order.id}`, { status: 'pending' });
  expect(await stockOf(id)).toBe(0);
});

test.each([
  { status: 'pending', stock: 1 },
  { status: 'paid', stock: 1 },
  { status: 'shipped', stock: 0 },
  { status: 'cancelled', stock: 1 },
])('deleting a $status order leaves $stock of 1 in stock', async ({ status, stock }) => {
  const id = await createProduct(1);
  const { body: order } = await orderOne(admin, id, { status });
  await admin.delete(`/api/orders/${order.id}`);
  expect(await stockOf(id)).toBe(stock);
});

test("an order cannot reserve another tenant's stock", async () => {
  const id = await createProduct(1);
  expect((await orderOne(app.admin({ tenant: 'other' }), id)).status).toBe(404);
  expect(await stockOf(id)).toBe(1);
});

test('without the catalog, an order with lines is refused', async () => {
  const withoutCatalog = await startTestApp(import.meta.dirname);
  onTestFinished(() => withoutCatalog.stop());
  const { body } = await orderOne(withoutCatalog.admin(), crypto.randomUUID());
  expect(body.errors).toHaveProperty('lines');
});
