import { column, compose, defineTable, MultiTenant, Repository, raw } from '@mortise/db';
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { newId } from '../src/schema/new-id.ts';
import { Customer, Order, shopModels, useDatabase } from './support/shop.ts';

class Note extends compose(
  defineTable('shop', 'note', {
    data: column.json().nullable(),
    at: column.timestamp().nullable(),
  }),
  MultiTenant,
) {}

/** With a `query` of its own, a repository always takes the general path. */
class GeneralRepository extends Repository {
  query(...specifications) {
    return super.query(...specifications);
  }
}

const shop = useDatabase([...shopModels, Note]);

/** What a caller and the change feed get to see, without ids and times. */
async function observe(tenant, work) {
  const changes = [];
  const stop = shop.db.onChange((batch) => changes.push(...batch));
  const outcome = await shop
    .in(tenant, work)
    .catch(({ code, fields, actual }) => ({ code, fields, actual }));
  stop();
  const withoutVaryingValues = (key, value) =>
    /^(id|entityId|tenantId|createdAt|updatedAt)$/.test(key) ? typeof value : value;
  const withoutClock = changes.map((change) => ({
    ...change,
    changed: change.changed.filter((field) => field !== 'updatedAt'),
  }));
  return JSON.stringify({ outcome, changes: withoutClock }, withoutVaryingValues);
}

test('create and update do the same on the fast and the general path', async () => {
  const [live, gone] = await shop.in('north', async () => {
    const customers = await Customer.query().insert([{ name: 'live' }, { name: 'gone' }]);
    await customers[1].$query().delete();
    return customers.map(({ id }) => id);
  });
  const values = fc.record(
    {
      note: fc.constantFrom('text', "it's ?", '$1', '\0', '\u00000', '', null, undefined),
      total: fc.constantFrom('1.5', 2, '0.001', null),
      count: fc.constantFrom(1, '2', 1.5, raw('1 + 1')),
      customerId: fc.constantFrom(live, gone, newId(), 'no id', null),
      tenantId: fc.constantFrom('north', 'south'),
      isDeleted: fc.constant(true),
      version: fc.constantFrom(1, 2, 1.5),
      unknown: fc.constant('x'),
    },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(values, values, async (first, second) => {
      const through = async (orders) => ({
        created: await observe('north', () => orders.create({ ...first })),
        updated: await observe('north', async () =>
          orders.update((await orders.create({})).id, { ...second }),
        ),
      });
      expect(await through(new Repository(Order))).toEqual(
        await through(new GeneralRepository(Order)),
      );
    }),
    { seed: 7, numRuns: 80 },
  );
});

test('JSON and times are stored alike on both paths', async () => {
  for (const data of ['text', '"quoted"', 0, false, [], [1, 'a'], { a: { b: null } }, null]) {
    const values = { data, at: new Date('2026-01-02T03:04:05.678Z') };
    const create = (notes) => shop.in('north', () => notes.create(values));
    expect(await create(new Repository(Note))).toMatchObject(values);
    expect(await create(new GeneralRepository(Note))).toMatchObject(values);
  }
});

test("a fast update reaches neither another tenant's row nor a deleted one, and changes no id", async () => {
  const orders = new Repository(Order);
  const { id } = await shop.in('north', () => orders.create({ note: 'first' }));
  const update = (tenant) =>
    shop.in(tenant, () => orders.update(id, { note: tenant, id: newId() }));
  expect(await update('north')).toMatchObject({ id, version: 2 });
  await expect(update('south')).rejects.toMatchObject({ code: 'not_found' });
  await shop.in('north', () => orders.delete(id));
  await expect(update('north')).rejects.toMatchObject({ code: 'not_found' });
  expect(await shop.peek('select note, version from shop.order')).toEqual([
    { note: 'north', version: 3 },
  ]);
});

test('of two fast updates that expect one version, one wins', async () => {
  const orders = new Repository(Order);
  const { id } = await shop.in('north', () => orders.create({}));
  const outcomes = await Promise.allSettled(
    [1, 2].map((count) => shop.in('north', () => orders.update(id, { count, version: 1 }))),
  );
  expect(outcomes.flatMap(({ reason }) => reason ?? [])).toMatchObject([
    { expected: 1, actual: 2 },
  ]);
});

test("a model's write hooks and schema still apply", async () => {
  class Shouted extends Order {
    $beforeInsert() {
      this.note = this.note.toUpperCase();
    }
  }
  class Checked extends Order {
    static createValidator() {
      throw new Error('It was asked');
    }
  }
  expect(await shop.in('north', () => new Repository(Shouted).create({ note: 'a' }))).toMatchObject(
    { note: 'A' },
  );
  await expect(shop.in('north', () => new Repository(Checked).create({}))).rejects.toThrow(
    'It was asked',
  );
});

test("a model's instance fields still apply, as hooks and as initial values", async () => {
  class Hooked extends Order {
    $beforeInsert = () => Object.assign(this, { note: 'hooked' });
  }
  class Prefilled extends Order {
    note = 'prefilled';
  }
  const create = (model) => shop.in('north', () => new Repository(model).create({}));
  expect(await create(Hooked)).toMatchObject({ note: 'hooked' });
  expect(await create(Prefilled)).toMatchObject({ note: 'prefilled' });
});

test('an update whose SQL was cached before there was a listener is still reported', async () => {
  const orders = new Repository(Order);
  const { id } = await shop.in('north', () => orders.create({}));
  await shop.in('north', () => orders.update(id, { count: 1 }));
  const changes = [];
  onTestFinished(shop.db.onChange((batch) => changes.push(...batch)));
  await shop.in('north', () => orders.update(id, { count: 2 }));
  expect(changes).toMatchObject([{ before: { count: 1 }, after: { count: 2 } }]);
});

test('ids rise, within one millisecond too', () => {
  const ids = Array.from({ length: 2000 }, newId);
  expect([...new Set(ids)].sort()).toEqual(ids);
  expect(ids[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab]/);
});
