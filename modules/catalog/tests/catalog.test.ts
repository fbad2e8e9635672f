import { Lists } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { Inventory, ProductCreated } from '../src/contracts.ts';
import { Product } from '../src/models/product.ts';
import catalog from '../src/module.ts';
import { productList } from '../src/product-list.ts';

const app = await testApp(import.meta.dirname);
const admin = app.admin();
const create = async (stockQuantity, name = crypto.randomUUID()) =>
  (await admin.post('/api/v1/products', { name, price: '2.50', stockQuantity })).body;
const stockOf = async ({ id }) => (await admin.get(`/api/v1/products/${id}`)).body.stockQuantity;
const line = ({ id }, quantity) => ({ productId: id, quantity });

test('creating a product publishes an event, and its name must be unique', async () => {
  const { id } = await create(1, 'Plane');
  expect(app.published(ProductCreated)).toContainEqual({ productId: id });
  expect(await create(1, 'Plane')).toMatchObject({
    status: 409,
    detail: 'There is a product named Plane already.',
  });
});

test('an unknown product is a 404', async () => {
  expect((await admin.get(`/api/v1/products/${crypto.randomUUID()}`)).body).toMatchObject({
    status: 404,
    detail: 'There is no such product.',
  });
});

test('the stock never falls below zero', async () => {
  const product = await create(3);
  const change = async (by) =>
    (await admin.post(`/api/v2/products/${product.id}/stock`, { by })).status;
  expect(await change(-2)).toBe(200);
  expect(await change(-2)).toBe(409);
  expect(await change(5)).toBe(200);
  expect(await stockOf(product)).toBe(6);
});

test('both API versions work side by side, and v2 can filter out unavailable products', async () => {
  const seller = app.admin({ tenant: 'versions' });
  const add = async (name, stockQuantity) =>
    (await seller.post('/api/v2/products', { name, price: '1', stockQuantity })).body;
  await add('Here', 1);
  await add('Sold out', 0);
  const withdrawn = await add('Withdrawn', 1);
  await seller.patch(`/api/v2/products/${withdrawn.id}`, { active: false });
  const v1 = await seller.get('/api/v1/products');
  expect(v1.body.totalCount).toBe(3);
  expect(v1.headers['api-supported-versions']).toBe('1, 2');
  expect(v1.body.items[0]).not.toHaveProperty('active');
  expect((await seller.get('/api/v2/products?onlyAvailable=true')).body.items).toMatchObject([
    { name: 'Here', active: true },
  ]);
});

test('both API versions filter, and refuse an unknown filter', async () => {
  const seller = app.admin({ tenant: 'filters' });
  await seller.post('/api/v1/products', { name: 'Cheap', price: '1' });
  await seller.post('/api/v1/products', { name: 'Dear', price: '100' });
  for (const path of ['/api/v1/products', '/api/v2/products']) {
    const { body } = await seller.get(`${path}?filter[price][gte]=10`);
    expect(body.items).toMatchObject([{ name: 'Dear' }]);
    expect((await seller.get(`${path}?filter[colour]=red`)).status).toBe(422);
  }
});

test('the list creates, changes and deactivates a product, and leaves its stock alone', async () => {
  const lists = app.get(Lists);
  const id = await app.runAs({ permissions: ['catalog.*'] }, async () => {
    const { id } = await lists.create(productList, { name: 'Saw', price: '1', stockQuantity: 3 });
    await lists.update(productList, id, { price: '2', stockQuantity: 9 });
    await lists.run(productList, 'deactivate', id);
    return id;
  });
  expect(app.published(ProductCreated)).toContainEqual({ productId: id });
  expect((await admin.get(`/api/v2/products/${id}`)).body).toMatchObject({
    price: '2.00',
    stockQuantity: 3,
    active: false,
  });
});

test('a reservation takes all of its lines or none', async () => {
  const plenty = await create(5);
  const scarce = await create(1);
  const inventory = app.get(Inventory);
  const tooMany = [line(plenty, 2), line(scarce, 1), line(scarce, 1)];
  await app.run(async () => {
    expect(await inventory.check(tooMany)).toBe(false);
    expect(await inventory.check([line(plenty, 5)])).toBe(true);
    await expect(inventory.reserve(tooMany)).rejects.toThrow();
    await inventory.reserve([line(plenty, 1)]);
    await inventory.release([line(scarce, 2)]);
  });
  expect(await stockOf(plenty)).toBe(4);
  expect(await stockOf(scarce)).toBe(3);
});

test('the seeder can run twice', async () => {
  const seed = () => app.run(() => catalog.seeders[0].run({}), 'seeded');
  await seed();
  await seed();
  expect(await app.run(() => Product.query().resultSize(), 'seeded')).toBe(3);
});

test('the pages list and change a product', async () => {
  const { id } = await create(1);
  await admin.page(`/products/${id}`, 'catalog/product');
  expect((await admin.submit('PATCH', `/products/${id}`, { price: '9' })).component).toBe(
    'catalog/browse',
  );
  expect((await admin.get(`/api/v1/products/${id}`)).body.price).toBe('9.00');
});

test('every route refuses a user without its permission', async () => {
  expect(await app.findAccessHoles()).toEqual([]);
});
