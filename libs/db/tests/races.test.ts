import { Repository, unitOfWork } from '@mortise/db';
import { describe, expect, test } from 'vitest';
import { Customer, Order, shopModels, useDatabase } from './support/shop.ts';
import { untilBlocked } from './support/waiting.ts';

const shop = useDatabase(shopModels, { poolSize: 10 });
const it = (name, body) => test(name, () => shop.in('a', body));
const customers = new Repository(Customer);
const orders = new Repository(Order);
const MISSING = { code: 'missing_reference', fields: ['customerId'] };

/** A unit of work that has done `first`, and does the rest and commits when told to. */
async function pausedUnit(first) {
  const paused = Promise.withResolvers();
  const resumed = Promise.withResolvers();
  const outcome = unitOfWork(async () => {
    await first();
    paused.resolve();
    await (await resumed.promise)();
  });
  await Promise.race([paused.promise, outcome]);
  return (rest = () => {}) => {
    resumed.resolve(rest);
    return outcome;
  };
}

const referrers = {
  create: (customerId) => orders.create({ customerId }),
  update: (customerId, id) => orders.update(id, { customerId }),
  patch: (customerId) => Order.query().patch({ customerId }),
  upsert: (customerId, id) => Order.query().insert({ id, customerId }).onConflict('id').merge(),
  relate: (customerId, id) => Customer.relatedQuery('orders').for(customerId).relate(id),
  subquery: () => Order.query().insert({ customerId: Customer.query().withDeleted().select('id') }),
};

describe.each(Object.entries(referrers))('a reference that is created by %s', (_, refer) => {
  const children = () => shop.peek('select from shop.order where customer_id is not null');

  test.each([
    [
      'locks and then deletes',
      (id) => customers.get(id, { lock: true }),
      (id) => customers.delete(id),
    ],
    ['has deleted', (id) => Customer.query().deleteById(id), () => {}],
  ])('is refused while another unit %s the parent', (_, first, then) =>
    shop.in('a', async () => {
      const parent = await customers.create({ name: 'x' });
      const order = await orders.create({});
      const finish = await pausedUnit(() => first(parent.id));
      // Catching the error inside the unit must not leave the reference behind.
      const attempt = unitOfWork(() => refer(parent.id, order.id).catch((error) => error));
      await untilBlocked(shop);
      await finish(() => then(parent.id));
      expect(await attempt).toMatchObject(MISSING);
      expect(await children()).toEqual([]);
    }),
  );

  it('is seen by a unit that locks the parent meanwhile', async () => {
    const parent = await customers.create({ name: 'x' });
    const order = await orders.create({});
    const finish = await pausedUnit(() => refer(parent.id, order.id));
    const counted = unitOfWork(async () => {
      await customers.get(parent.id, { lock: true });
      return Order.query().where({ customerId: parent.id }).resultSize();
    });
    await untilBlocked(shop);
    await finish();
    expect(await counted).toBe(1);
  });
});

it('two units that add a child and then lock the parent both finish', async () => {
  const { id } = await customers.create({ name: 'x', pin: '' });
  const addChild = () => orders.create({ customerId: id });
  const units = [await pausedUnit(addChild), await pausedUnit(addChild)];
  const countChild = async () => {
    const { pin } = await customers.get(id, { lock: true });
    await customers.update(id, { pin: `${pin}|` });
  };
  await Promise.all(units.map((finish) => finish(countChild)));
  expect((await customers.get(id)).pin).toBe('||');
  expect(await orders.count()).toBe(2);
});

it('a unit that has added a child still blocks later ones with its lock', async () => {
  const { id } = await customers.create({ name: 'x' });
  const finish = await pausedUnit(async () => {
    await orders.create({ customerId: id });
    await customers.get(id, { lock: true });
  });
  const attempt = orders.create({ customerId: id }).catch((error) => error);
  await untilBlocked(shop);
  await finish(() => customers.delete(id));
  expect(await attempt).toMatchObject(MISSING);
});

it('saving a child with the parent that it has does not wait for the parent', async () => {
  const parent = await customers.create({ name: 'x' });
  const child = await orders.create({ customerId: parent.id });
  const finish = await pausedUnit(() => customers.get(parent.id, { lock: true }));
  await orders.update(child.id, { customerId: parent.id, count: 1 });
  await finish(() => Order.query().increment('count', 1));
  expect((await orders.get(child.id)).count).toBe(2);
});

it('many units of ordinary parent and child writes all finish', async () => {
  const { id } = await customers.create({ name: 'x' });
  const addChild = () => orders.create({ customerId: id });
  const lock = () => customers.get(id, { lock: true });
  const change = () => customers.update(id, { pin: 'changed' });
  const sequences = [
    [addChild, lock, change],
    [lock, addChild],
    [addChild, change],
    [change, addChild],
    [addChild],
  ];
  const units = Array.from({ length: 50 }, (_, n) =>
    unitOfWork(async () => {
      for (const step of sequences[n % sequences.length]) await step();
    }),
  );
  await Promise.all(units);
  expect(await orders.count()).toBe(50);
});

it('an upsert may keep its reference to a row deleted since, but not create a new one', async () => {
  const { id: customerId } = await customers.create({ name: 'x' });
  const holder = await orders.create({ customerId });
  const other = await orders.create({});
  await customers.delete(customerId);
  const upsert = (...ids) =>
    Order.query()
      .insert(ids.map((id) => ({ id, customerId: customerId.toUpperCase(), count: 1 })))
      .onConflict('id');
  expect(await upsert(holder.id).merge()).toMatchObject([{ customerId, count: 1 }]);
  await upsert(other.id).ignore();
  await expect(upsert(holder.id, other.id).merge()).rejects.toMatchObject(MISSING);
  await expect(upsert(crypto.randomUUID()).merge()).rejects.toMatchObject(MISSING);
  expect(await orders.list()).toMatchObject([{ customerId: null }, { version: 2 }]);
});
