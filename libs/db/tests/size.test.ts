import { currentDatabase, currentKnex, unitOfWork, withUser } from '@mortise/db';
import { expect, onTestFinished, test } from 'vitest';
import { newId } from '../src/schema/new-id.ts';
import { Customer, Order, useDatabase } from './support/shop.ts';

const shop = useDatabase();
const it = (name, body) => test(name, () => shop.in('a', body));
const many = (count, row) => Array.from({ length: count }, (_, n) => row(n));
const stored = async (table = 'order', condition = 'true') =>
  (await shop.peek(`select count(*)::int from shop.${table} where ${condition}`))[0].count;

it('10,000 rows are inserted in order, stamped, checked and reported', async () => {
  let reported = 0;
  const { id: customerId } = await Customer.query().insert({ name: 'x' });
  onTestFinished(shop.db.onChange((changes) => (reported += changes.length)));
  const rows = many(10_000, (count) => ({ count, customerId }));
  const inserted = await withUser('importer', () => Order.query().insert(rows));
  expect(inserted.map(({ count }) => count)).toEqual(rows.map(({ count }) => count));
  expect(await Order.query().findById(inserted[9999].id)).toMatchObject({ count: 9999 });
  expect(await stored('order', `created_by = 'importer' and tenant_id = 'a'`)).toBe(10_000);
  expect(reported).toBe(10_000);
});

test.each([
  ['a model', (rows) => Customer.query().insert(rows)],
  ['Knex', (rows) => currentKnex()('shop.customer').insert(rows)],
  ['batchInsert', (rows) => currentKnex().batchInsert('shop.customer', rows)],
])('a large insert through %s saves nothing if its last row fails', (_, insert) =>
  shop.in('a', async () => {
    // Enough for Objection to split them too.
    const rows = () => [...many(33_000, (n) => ({ name: `n${n}`, pin: 'x' })), { name: 'n0' }];
    await expect(insert(rows())).rejects.toMatchObject({ code: 'duplicate' });
    expect(await stored('customer')).toBe(0);
  }),
);

it('a large upsert merges each row, and keeps what a row leaves out', async () => {
  const upsert = (row) => Customer.query().insert(many(8000, row)).onConflict('name').merge();
  await upsert((n) => ({ name: `n${n}`, pin: 'old' }));
  const merged = await upsert((n) => ({ name: `n${n + 1000}`, ...(n % 2 && { pin: 'new' }) }));
  expect(merged[6998]).toMatchObject({ name: 'n7998', pin: 'old', version: 2 });
  expect(await stored('customer', `pin = 'old'`)).toBe(4500);
  expect(await stored('customer', `pin = 'new'`)).toBe(4000);
});

it('batchInsert is stamped, and belongs to the unit of work', async () => {
  const insert = () =>
    currentKnex()
      .batchInsert(
        'shop.order',
        many(5, () => ({})),
        2,
      )
      .returning('version');
  const undone = unitOfWork(() => insert().then(() => Promise.reject(new Error('undo'))));
  await expect(undone).rejects.toThrow('undo');
  expect(await stored()).toBe(0);
  expect(await insert()).toEqual(many(5, () => ({ version: 1 })));
  expect(await stored('order', `tenant_id = 'a'`)).toBe(5);
});

it('a list of 70,000 values works wherever a list does', async () => {
  const [listed] = await Order.query().insert([{ note: 'in "a", {b}' }, { note: 'out' }]);
  const ids = [...many(70_000, newId), listed.id];
  const pairs = ids.map((id) => [id, listed.note]);
  const notes = async (query) => (await query).map(({ note }) => note);
  for (const query of [
    Order.query().findByIds(ids),
    Order.query().whereIn('note', [...ids, listed.note]),
    Order.query().whereIn(['id', 'note'], pairs),
    Order.query().whereIn('id', Order.query().select('id').whereIn('id', ids)),
    Order.query().select('note').groupBy('id').havingIn('id', ids),
    currentKnex()('shop.order as a').join('shop.order as b', (on) =>
      on.on('a.id', 'b.id').onIn('b.id', ids),
    ),
  ]) {
    expect(await notes(query)).toEqual([listed.note]);
  }
  expect(await notes(Order.query().whereNotIn('id', ids))).toEqual(['out']);
  expect(await Order.query().findByIds(ids).delete()).toBe(1);
});

it('a malformed statement is not reported as an outage', async () => {
  const values = many(70_000, (n) => n);
  await expect(
    currentKnex().raw(`select 1 in (${values.map(() => '?')})`, values),
  ).rejects.toMatchObject({
    code: 'unsupported_query',
    message: expect.stringContaining('70000 values'),
  });
  for (const [text, given] of [
    ['select $1::int', []],
    ['select 1', [1]],
    ['select 1\0', []],
  ]) {
    await expect(currentDatabase().query(text, given)).rejects.toMatchObject({
      code: 'invalid_statement',
    });
  }
  expect(await Order.query()).toEqual([]);
});
