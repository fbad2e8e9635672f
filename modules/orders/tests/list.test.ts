import { Registry } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { beforeAll, expect, test } from 'vitest';
import { Order } from '../src/models/order.ts';
import { orderList } from '../src/order-list.ts';

const app = await testApp(import.meta.dirname);
const tenant = 'listed';
const clerk = app.user({ permissions: ['orders.*'], tenant });
const reader = app.user({ permissions: ['orders.view'], tenant });
const totalsOf = async (query) =>
  (await clerk.get(`/api/orders?${query.replaceAll(' ', '+')}`)).body.items?.map(({ total }) =>
    Number(total),
  );

beforeAll(async () => {
  const orders = [
    { customerEmail: 'anna.kim@example.com', total: '5', status: 'paid' },
    { customerEmail: 'ben@example.com', total: '10', status: 'pending' },
    { customerEmail: 'joanna@example.com', total: '99.5', status: 'paid' },
    { customerEmail: 'gone@example.com', total: '7', status: 'shipped' },
  ];
  await app.run(() => Order.query().insert(orders.slice(0, 1)), 'other');
  await app.run(async () => {
    await Order.query().insert(orders);
    await Order.query().where('total', '7').delete();
    await Order.knex().raw(
      `update orders."order" set created_at = '2026-03-08T23:30-04:00' where total = 10`,
    );
  }, tenant);
});

test.for([
  ['filter[status]=paid', [99.5, 5]],
  ['filter[status]=paid&filter[total][gte]=10', [99.5]],
  ['filter%5Bstatus%5D%5Beq%5D=+PAID+', [99.5, 5]],
  ['filter[status][in]=pending,shipped', [10]],
  ['filter[status][in][]=pending&filter[status][in][]=paid', [99.5, 10, 5]],
  ['filter[status]=pending&filter[status]=cancelled', [10]],
  ['filter[status]=&filter[total][gte]=&filter[total][empty]=', [99.5, 10, 5]],
  ['filter[total][gte]=5&filter[total][lte]=10&sort=total', [5, 10]],
  ['filter[total]=99.50', [99.5]],
  [Array.from({ length: 30 }, (_, n) => `filter[total][in][${n}]=${n}`).join('&'), [10, 5]],
  ['filter[total][empty]=true', []],
  ['filter[customerEmail]=Ben@Example.com', [10]],
  ['filter[customerEmail]=%25@example.com', []],
  ["filter[customerEmail]=' or ''='", []],
  ['filter[customerEmail][in]=ben@example.com, joanna@example.com', [99.5, 10]],
  ['filter[createdAt]=2026-03-08&timeZone=America/New_York', [10]],
  ['filter[createdAt]=2026-03-08', []],
  ['filter[createdAt][lte]=2026-03-09T05:30:00+02:00', [10]],
  [
    'filter[createdAt][lte]=9999-12-31&filter[createdAt][gte]=0001-01-01&timeZone=Asia/Tokyo&sort=total',
    [5, 10, 99.5],
  ],
  ['search=anna', [99.5, 5]],
  ['search=anna&match=words', [5]],
  ['search=kim anna&match=words', [5]],
  ['deleted=only', [7]],
])('%s finds its orders', async ([query, totals]) => {
  expect(await totalsOf(query)).toEqual(totals);
});

test.for([
  [
    'filter[colour]=red',
    'filter.colour',
    'Choose one of: customerEmail, status, total, createdAt, id.',
  ],
  ['filter[tenantId]=other', 'filter.tenantId', 'no such filter'],
  ['filter[total][gt]=1', 'filter.total.gt', 'Choose one of: eq, in, gte, lte, empty.'],
  ['filter[status][gte]=paid', 'filter.status.gte', 'no such operator'],
  ['filter[status]=lost', 'filter.status.eq', 'pending, paid'],
  ['filter[total][gte]=1,5', 'filter.total.gte', 'Enter a number'],
  ['filter[total][gte][deep]=1', 'filter.total.gte', ''],
  ['filter[total][empty]=perhaps', 'filter.total.empty', 'yes or no'],
  ['filter[createdAt][gte]=2026-02-30', 'filter.createdAt.gte', 'YYYY-MM-DD'],
  ['filter[createdAt][gte]=2026-03-08T10:00', 'filter.createdAt.gte', 'with its offset'],
  ['filter[customerEmail]=a%00b', 'filter.customerEmail', ''],
  ['filter[id]=7', 'filter.id.eq', 'id of a record'],
  ['filter=paid', 'filter', 'object'],
  [`filter[total][in]=${Array(101).fill(1)}`, 'filter.total.in', 'at most 100'],
  ['timeZone=Mars/Olympus', 'timeZone', 'Europe/Berlin'],
  ['sort=lines', 'sort', 'Sort by one of'],
  ['cursor=nonsense', 'cursor', ''],
])('%s is refused at its field', async ([query, field, message]) => {
  const { status, body } = await clerk.get(`/api/orders?${query}`);
  expect(status).toBe(422);
  expect(body.errors).toEqual({ [field]: [expect.stringContaining(message)] });
});

test('a cursor that was tampered with is refused', async () => {
  for (const position of [
    ['total', 'many', crypto.randomUUID()],
    ['total', '1', 'no id'],
  ]) {
    const cursor = Buffer.from(JSON.stringify(position)).toString('base64url');
    expect((await clerk.get(`/api/orders?sort=total&cursor=${cursor}`)).status).toBe(422);
  }
});

test('the bin needs the permission to restore', async () => {
  expect((await reader.get('/api/orders?deleted=only')).status).toBe(403);
});

test('a response has cursors only if the caller asks for them', async () => {
  const { body: plain } = await clerk.get('/api/orders?pageSize=2');
  expect(Object.keys(plain)).toEqual(['items', 'totalCount', 'page', 'pageSize']);
  const { body: first } = await clerk.get('/api/orders?pageSize=2&count=capped');
  expect(first).toMatchObject({ totalCount: 3, previousCursor: null });
  expect(await totalsOf(`pageSize=2&cursor=${first.nextCursor}`)).toEqual([5]);
});

test('a selection survives JSON', () => {
  const given = {
    filter: { customerEmail: { in: 'a,b' }, total: 5, createdAt: { gte: new Date(0) } },
  };
  const selection = orderList.selection.parse(given);
  expect(orderList.selection.parse(JSON.parse(JSON.stringify(selection)))).toEqual(selection);
});

test('OpenAPI lists each filter and operator', () => {
  const { parameters } = app.get(Registry).openApi().paths['/api/orders'].get;
  const schemas = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
  expect(schemas['filter[status]'].enum).toContain('paid');
  expect(schemas['filter[status][in]'].type).toBe('array');
  expect(schemas).toHaveProperty(['filter[total][gte]']);
  expect(schemas).not.toHaveProperty(['filter[status][gte]']);
});
