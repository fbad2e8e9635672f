import { withUser } from '@mortise/db';
import { expect, onTestFinished, test } from 'vitest';
import { Customer, Order, useDatabase } from './support/shop.ts';

const shop = useDatabase();

function record() {
  const changes = [];
  onTestFinished(shop.db.onChange((batch) => changes.push(...batch)));
  return changes;
}

test('a bulk patch reports every row, before and after', () =>
  shop.in('a', async () => {
    const orders = await Order.query().insert([{ total: '1.10' }, { total: '2.20' }]);
    const changes = record();
    expect(await withUser('editor', () => Order.query().patch({ total: '9' }))).toBe(2);
    expect(changes).toMatchObject(
      orders.map(({ id, total }) => ({
        entity: 'shop.order',
        entityId: id,
        action: 'updated',
        before: { total, version: 1 },
        after: { total: '9.00', version: 2, updatedBy: 'editor' },
        tenantId: 'a',
        userId: 'editor',
      })),
    );
  }));

test('each change of a row is reported in order, with secrets masked', () => {
  const changes = record();
  return shop.in('a', async () => {
    const customer = await Customer.query().insert({ name: 'x', pin: 'first secret' });
    const [returned] = await Customer.query().patch({ pin: 'second secret' }).returning('*');
    await Customer.query().insert({ name: 'x', pin: null }).onConflict('name').merge();
    await customer.$query().delete();
    await customer.$query().restore();
    await customer.$query().hardDelete();

    expect(changes.map(({ action }) => action)).toEqual([
      'created',
      'updated',
      'updated',
      'deleted',
      'restored',
      'deleted',
    ]);
    expect(changes[1].changed).toContain('pin');
    expect(changes[2]).toMatchObject({ before: { version: 2 }, after: { version: 3, pin: null } });
    expect(changes[5]).toMatchObject({ before: { name: 'x' }, after: null });
    expect(JSON.stringify(changes)).not.toContain('secret');
    expect(Object.keys(returned).sort()).toEqual([...Customer.table.columns.keys()].sort());
  });
});

test('concurrent updates each report the value that they replaced', () =>
  shop.in('a', async () => {
    await Order.query().insert({});
    const changes = record();
    await Promise.all(Array.from({ length: 20 }, () => Order.query().increment('count', 1)));
    expect(changes.map(({ before, after }) => after.count - before.count)).toEqual(
      Array(20).fill(1),
    );
  }));

test('a listener that throws undoes the write', async () => {
  onTestFinished(shop.db.onChange(() => Promise.reject(new Error('no log, no write'))));
  await expect(shop.in('a', () => Order.query().insert({}))).rejects.toThrow('no log, no write');
  expect(await shop.peek('select from shop.order')).toEqual([]);
});
