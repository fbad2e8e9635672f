import {
  column,
  compose,
  currentKnex,
  defineMixin,
  defineTable,
  Repository,
  unitOfWork,
  withTenant,
} from '@mortise/db';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Order, sql, useDatabase } from './support/shop.ts';

const shop = useDatabase();
const inTenant = (tenant, work) => shop.db.run(() => withTenant(tenant, () => unitOfWork(work)));
const orders = new Repository(Order);

test('a fast read follows the tenant and hides deleted rows, as the general path does', async () => {
  const mine = await inTenant('north', () => orders.create({ note: 'mine' }));
  const gone = await inTenant('north', () => orders.create({ note: 'gone' }));
  await inTenant('north', () => orders.delete(gone.id));
  const seen = (tenant) =>
    inTenant(tenant, async () => ({
      live: await orders.find(mine.id),
      deleted: await orders.find(gone.id),
      page: await orders.page({ pageSize: 1 }),
    }));
  const expected = await inTenant('north', () => Order.query().findById(mine.id));
  expect(await seen('north')).toStrictEqual({
    live: expected,
    deleted: undefined,
    page: { items: [expected], totalCount: 1, page: 1, pageSize: 1 },
  });
  expect(await seen('south')).toMatchObject({
    live: undefined,
    deleted: undefined,
    page: { items: [], totalCount: 0 },
  });
  await expect(shop.db.run(() => orders.find(mine.id))).rejects.toThrow('none is in scope');
});

test("a model's hook and a custom mixin's changing filter apply to each read", async () => {
  await sql(shop.server.url, `create table shop.memo (id uuid primary key, text text)`);
  const state = { wanted: 'a', finds: 0 };
  const Wanted = defineMixin({
    name: 'Wanted',
    columns: {},
    filter: ({ ref, sql }) => sql('?? = ?', [ref('text'), state.wanted]),
  });
  const memos = new Repository(
    compose(defineTable('shop', 'memo', { text: column.text() }, { global: true }), Wanted),
  );
  class Watched extends Order {
    $afterFind() {
      state.finds++;
    }
  }
  await inTenant('hooks', async () => {
    const { id } = await memos.create({ text: 'a' });
    expect(await memos.find(id)).toBeDefined();
    state.wanted = 'b';
    expect(await memos.find(id)).toBeUndefined();
    await new Repository(Watched).get((await orders.create({ note: 'watched' })).id);
  });
  expect(state.finds).toBe(1);
});

test('a column that is added while statements are prepared fails no read and no write', async () => {
  const use = async () => {
    const { id } = await inTenant('change', () => orders.create({ note: 'first' }));
    await inTenant('change', () => orders.get(id));
    return inTenant('change', async () => {
      await orders.update(id, { note: 'second' });
      return orders.get(id);
    });
  };
  await use();
  await sql(shop.server.url, 'alter table shop.order add column extra integer default 7');
  expect(await use()).toMatchObject({ note: 'second', extra: 7 });
});

test('a connection prepares a bounded number of statements, and works after one has failed', async () => {
  await inTenant('many', async () => {
    for (const _ of [1, 2])
      await expect(currentKnex().raw('select nothing')).rejects.toThrow('nothing');
    for (let n = 0; n < 300; n++) await currentKnex().raw(`select ${n}`);
    expect(
      (await currentKnex().raw('select count(*)::int from pg_prepared_statements')).rows,
    ).toEqual([{ count: 200 }]);
  });
});

test('a column whose type changes while statements are prepared fails no request', async () => {
  const byCount = (value) => Order.query().where('count', value);
  const requests = [
    (value) => byCount(value),
    (value) => byCount(value).patch({ note: 'first statement' }),
    (value) => orders.create({}).then(() => byCount(value).patch({ note: 'later statement' })),
    (value) => currentKnex().raw('update shop.order set count = ? where false', [value]),
  ];
  for (const request of [...requests, ...requests]) await inTenant('retype', () => request(0));
  await sql(shop.server.url, 'alter table shop.order alter column count type text');
  onTestFinished(() =>
    shop.peek(
      'alter table shop.order alter column count drop default, alter column count type integer using 0, alter column count set default 0',
    ),
  );
  for (const request of requests)
    await expect(inTenant('retype', () => request('word'))).resolves.toBeDefined();
});

test('a statement is prepared again after a minute, so no parameter keeps an old type', async () => {
  await sql(shop.server.url, 'create table shop.code as select 1 as value');
  const store = () =>
    inTenant('age', () => currentKnex().raw('update shop.code set value = ?', ['007']));
  await store();
  await sql(shop.server.url, 'alter table shop.code alter column value type text');
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 61_000);
  await store().finally(() => clock.mockRestore());
  expect(await shop.peek('table shop.code')).toEqual([{ value: '007' }]);
});
