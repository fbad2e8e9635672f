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
import { expect, test } from 'vitest';
import { Order, sql, useDatabase } from './support/shop.ts';

const shop = useDatabase();
const inTenant = (tenant, work) => shop.db.run(() => withTenant(tenant, () => unitOfWork(work)));
const orders = new Repository(Order);

test('a kept read follows the tenant and hides what is deleted, as a fresh query does', async () => {
  const [mine, gone] = await inTenant('north', async () => [
    await orders.create({ note: 'mine' }),
    await orders.create({ note: 'gone' }),
  ]);
  await inTenant('north', () => orders.delete(gone.id));
  const seen = (tenant) =>
    inTenant(tenant, async () => [
      await orders.find(mine.id),
      await orders.find(gone.id),
      await orders.page({ pageSize: 1 }),
    ]);
  const fresh = await inTenant('north', () => Order.query().findById(mine.id));
  expect(await seen('north')).toStrictEqual([
    fresh,
    undefined,
    { items: [fresh], totalCount: 1, page: 1, pageSize: 1 },
  ]);
  expect(await seen('south')).toMatchObject([undefined, undefined, { items: [], totalCount: 0 }]);
  await expect(shop.db.run(() => orders.find(mine.id))).rejects.toThrow('none is in scope');
});

test("a model's own hook and a mixin's changing filter still count on each read", async () => {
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
    return inTenant(
      'change',
      async () => (await orders.update(id, { note: 'second' })) && orders.get(id),
    );
  };
  await use();
  await sql(shop.server.url, 'alter table shop.order add column extra integer default 7');
  expect(await use()).toMatchObject({ note: 'second', extra: 7 });
});

test('a connection keeps a bounded number of statements, and goes on after one has failed', async () => {
  await inTenant('many', async () => {
    for (const _ of [1, 2])
      await expect(currentKnex().raw('select nothing')).rejects.toThrow('nothing');
    for (let n = 0; n < 300; n++) await currentKnex().raw(`select ${n}`);
    expect(
      (await currentKnex().raw('select count(*)::int from pg_prepared_statements')).rows,
    ).toEqual([{ count: 200 }]);
  });
});
