import { Repository, unitOfWork } from '@mortise/db';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layers, useLayer } from './support/layers.ts';
import { Order, useDatabase } from './support/shop.ts';

const orders = new Repository(Order);

/** Each operation on the database, beside the same on one tenant's rows in memory. */
const operations = {
  insert: [
    ({ fresh }) => Order.query().insert({ id: fresh }),
    (rows, { fresh }) => rows.set(fresh, { count: 0, version: 1, isDeleted: false }),
  ],
  increment: [
    ({ id }) => Order.query().findById(id).increment('count', 1),
    (rows, { id }) => update(live(rows.get(id)), (row) => row.count++),
  ],
  incrementTwiceAtOnce: [
    ({ id }) => Promise.all([1, 2].map(() => Order.query().findById(id).increment('count', 1))),
    (rows, { id }) => [1, 2].map(() => update(live(rows.get(id)), (row) => row.count++)),
  ],
  patchAll: [
    () => Order.query().patch({ count: 7 }),
    (rows) => [...rows.values()].map((row) => update(live(row), () => (row.count = 7))),
  ],
  patchFirstVersion: [
    ({ id }) =>
      orders
        .update(id, { count: 3, version: 1 })
        .catch((error) => expect(error.code).toMatch(/not_found|version_conflict/)),
    (rows, { id }) =>
      rows.get(id)?.version === 1 && update(live(rows.get(id)), (row) => (row.count = 3)),
  ],
  delete: [
    ({ id }) => Order.query().deleteById(id),
    (rows, { id }) => update(live(rows.get(id)), (row) => (row.isDeleted = true)),
  ],
  restore: [
    ({ id }) => Order.query().findById(id).restore(),
    (rows, { id }) => update(deleted(rows.get(id)), (row) => (row.isDeleted = false)),
  ],
  hardDelete: [
    ({ id }) => Order.query().findById(id).hardDelete(),
    (rows, { id }) => rows.delete(id),
  ],
};

const live = (row) => (row?.isDeleted ? undefined : row);
const deleted = (row) => (row?.isDeleted ? row : undefined);

function update(row, change) {
  if (!row) return;
  change(row);
  row.version++;
}

const step = fc.record({
  name: fc.constantFrom('insert', ...Object.keys(operations)),
  target: fc.nat(),
  rollsBack: fc.nat(4).map((n) => n === 0),
});

describe.each(layers)('with %s', (layer) => {
  const shop = useDatabase();
  useLayer(shop, layer);

  test('concurrent tenants on two connections match a model in memory', async () => {
    const scripts = fc.array(fc.array(step, { minLength: 8, maxLength: 16 }), {
      minLength: 4,
      maxLength: 4,
    });
    const property = fc.asyncProperty(scripts, async (perTenant) => {
      // Shared, so that tenants target each other's rows.
      const ids = [crypto.randomUUID()];
      const play = (script) =>
        shop.in(crypto.randomUUID(), async () => {
          const rows = new Map();
          for (const { name, target, rollsBack } of script) {
            const [inDatabase, inMemory] = operations[name];
            const input = { id: ids[target % ids.length], fresh: crypto.randomUUID() };
            if (name === 'insert') ids.push(input.fresh);
            await unitOfWork(async () => {
              await inDatabase(input);
              if (rollsBack) throw 'roll back';
              inMemory(rows, input);
            }).catch((error) => expect(error).toBe('roll back'));
            const found = await Order.query().withDeleted();
            expect(
              new Map(
                found.map(({ id, count, version, isDeleted }) => [
                  id,
                  { count, version, isDeleted },
                ]),
              ),
            ).toEqual(rows);
            expect(await Order.query().resultSize()).toBe(
              [...rows.values()].filter((row) => !row.isDeleted).length,
            );
          }
        });
      await Promise.all(perTenant.map(play));
    });
    await fc.assert(property, { seed: 7, numRuns: 12 });
  });
});
