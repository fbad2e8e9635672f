import {
  allOf,
  anyOf,
  column,
  compose,
  currentKnex,
  defineTable,
  independently,
  MultiTenant,
  not,
  Repository,
  SoftDeletes,
  unitOfWork,
  Versioned,
} from '@mortise/db';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Customer, Order, shopModels, Tag, useDatabase } from './support/shop.ts';

const label = () => defineTable('shop', 'label', { text: column.text() });
class Label extends compose(label(), MultiTenant, SoftDeletes) {}

const shop = useDatabase([...shopModels, Label]);
const it = (name, body) => test(name, () => shop.in('a', body));
const orders = new Repository(Order, { sortable: ['count'] });
const notes = (rows) => rows.map(({ note }) => note);
const storedNotes = async (condition = 'true') =>
  notes(await shop.peek(`select note from shop.order where ${condition} order by id`));
const refused = (words) => ({ code: 'unsupported_query', message: expect.stringContaining(words) });
/** A refusal may come while the query is built, or when it runs. */
const run = async (query) => await query();
const isDeleted = (query) => query.onlyDeleted();

async function liveAndDeleted(values = {}) {
  const [live, gone] = await Order.query().insert([
    { note: 'live', ...values },
    { note: 'gone', ...values },
  ]);
  await gone.$query().delete();
  return { live, gone };
}

const numbered = (count) =>
  Order.query().insert(Array.from({ length: count }, (_, n) => ({ note: `n${n}`, count: n })));

describe('a specification', () => {
  it('hard-deletes the soft-deleted rows and leaves the live ones', async () => {
    await liveAndDeleted();
    expect(await orders.query(isDeleted).hardDelete()).toBe(1);
    expect(await storedNotes()).toEqual(['live']);
  });

  it('gives its options to every reading method, also from inside allOf', async () => {
    await liveAndDeleted();
    const nested = allOf(allOf(isDeleted), (query) => query.withDeleted());
    expect(notes(await orders.list(nested))).toEqual(['gone']);
    expect(await orders.count(nested)).toBe(1);
    expect(notes((await orders.page({ deleted: 'include' }, isDeleted)).items)).toEqual(['gone']);
    expect(notes((await orders.cursorPage({}, isDeleted)).items)).toEqual(['gone']);
  });

  it('applies a version, other tenants, a join and a graph', async () => {
    const { id } = await Customer.query().insertGraph({ name: 'x', orders: [{ note: 'mine' }] });
    await shop.in('b', () => orders.create({ note: 'theirs' }));
    const stale = orders.query((query) => query.expectVersion(7)).patch({ count: 1 });
    await expect(stale).rejects.toMatchObject({ code: 'version_conflict' });
    expect(await orders.count((query) => query.acrossTenants())).toBe(2);
    const ofX = (query) =>
      query.joinRelated('customer').where('customer.name', 'x').withGraphFetched('customer');
    expect(await orders.list(ofX)).toMatchObject([{ note: 'mine', customer: { id } }]);
  });

  it('applies an order and a limit, or is refused where a page has its own', async () => {
    await numbered(4);
    const lowest = (query) => query.orderBy('count');
    const two = (query) => query.limit(2);
    expect(notes(await orders.list(lowest, two))).toEqual(['n0', 'n1']);
    expect(await orders.count(lowest, two)).toBe(2);
    expect((await orders.page({}, lowest)).items[0].note).toBe('n0');
    expect((await orders.page({ sort: '-count' }, lowest)).items[0].note).toBe('n3');
    await expect(orders.page({}, two)).rejects.toMatchObject(refused('limit()'));
    await expect(orders.cursorPage({}, lowest)).rejects.toMatchObject(refused('orderBy()'));
    await expect(orders.list(two, two)).rejects.toMatchObject(refused('limit()'));
  });

  it('applies a lock', async () => {
    await numbered(2);
    const claim = (query) => query.forUpdate().skipLocked().limit(1);
    await unitOfWork(async () => {
      expect(notes(await orders.list(claim))).toEqual(['n1']);
      expect(notes(await independently(() => orders.list(claim)))).toEqual(['n0']);
    });
  });

  it('without conditions matches every row, in anyOf and not too', async () => {
    const [first] = await numbered(2);
    const everything = () => {};
    const byId = (query) => query.findById(first.id);
    expect(await orders.count(anyOf(everything, byId))).toBe(2);
    expect(await orders.query(not(everything)).hardDelete()).toBe(0);
    expect(notes(await orders.list(anyOf((query) => query.none(), byId)))).toEqual(['n0']);
    expect(notes(await orders.query(byId).orWhere('count', 1).orderBy('id'))).toEqual(['n0', 'n1']);
  });

  it('can neither write nor change the shape of the result', async () => {
    await expect(orders.list((query) => query.delete())).rejects.toMatchObject(refused('write'));
    await expect(orders.list((query) => query.first())).rejects.toMatchObject(refused('first()'));
  });
});

describe.each([
  ['onlyDeleted', (query) => query.onlyDeleted()],
  ['withDeleted', (query) => query.withDeleted()],
  ['expectVersion', (query) => query.expectVersion(1)],
  ['acrossTenants', (query) => query.acrossTenants()],
  ['limit', (query) => query.limit(1)],
  ['offset', (query) => query.offset(1)],
  ['orderBy', (query) => query.orderBy('note')],
  ['forUpdate', (query) => query.forUpdate()],
  ['joinRelated', (query) => query.joinRelated('customer')],
  ['withGraphFetched', (query) => query.withGraphFetched('customer')],
])('%s', (_, option) => {
  it('is refused in a group, anyOf and not, and nothing is deleted', async () => {
    await liveAndDeleted();
    for (const grouped of [(query) => query.where(option), anyOf(option), not(option)]) {
      await expect(run(() => orders.query(grouped).hardDelete())).rejects.toMatchObject({
        code: 'unsupported_query',
      });
    }
    expect(await storedNotes()).toEqual(['live', 'gone']);
  });
});

describe('a relation', () => {
  async function taggedOrder() {
    const order = await Order.query().insertGraph({ tags: [{ name: 'live' }, { name: 'gone' }] });
    await order.tags[1].$query().delete();
    return order;
  }
  const names = async (query) => (await query).map(({ name }) => name).sort();

  it('of many to many restores, patches and unrelates its deleted rows', async () => {
    const order = await taggedOrder();
    const tags = () => order.$relatedQuery('tags');
    expect(await tags().onlyDeleted().patch({ name: 'deleted' })).toBe(1);
    expect(await names(tags().withDeleted())).toEqual(['deleted', 'live']);
    expect(await tags().restore()).toBe(1);
    await Tag.query().where('name', 'deleted').delete();
    expect(await tags().onlyDeleted().unrelate()).toBe(1);
    expect(await names(tags().withDeleted())).toEqual(['live']);
  });

  it('of many to many applies a limit and a version', async () => {
    const order = await Order.query().insertGraph({ tags: [{ name: 'b' }, { name: 'a' }] });
    const tags = () => order.$relatedQuery('tags');
    expect(await tags().orderBy('name').limit(1).patch({ name: 'first' })).toBe(1);
    expect(await names(tags())).toEqual(['b', 'first']);
    await expect(tags().expectVersion(1).delete()).rejects.toMatchObject({ actual: 2 });
  });

  it('of one to many relates and unrelates the rows that its options name', async () => {
    const customer = await Customer.query().insert({ name: 'x' });
    const { live, gone } = await liveAndDeleted({ customerId: customer.id });
    const related = () => customer.$relatedQuery('orders');
    expect(await related().onlyDeleted().unrelate()).toBe(1);
    expect(await storedNotes('customer_id is null')).toEqual(['gone']);
    expect(await related().withDeleted().relate(gone.id)).toBe(1);
    await expect(related().expectVersion(9).relate(live.id)).rejects.toMatchObject({ actual: 1 });
    await expect(related().expectVersion(9).unrelate()).rejects.toMatchObject({ actual: 1 });
  });

  it('of belongs-to unrelates a deleted parent only if the parent is deleted', async () => {
    const order = await Order.query().insertGraph({ customer: { name: 'x' } });
    const unrelate = () => order.$relatedQuery('customer').onlyDeleted().unrelate();
    expect(await unrelate()).toBe(0);
    await Customer.query().delete();
    expect(await unrelate()).toBe(1);
  });

  it('can show a deleted parent by its own definition, under a default scope', async () => {
    class Receipt extends Order {
      static relationMappings = () => ({
        customer: { ...Order.relationMappings().customer, modify: (query) => query.withDeleted() },
      });
      static query(...args) {
        return Order.query
          .apply(Receipt, args)
          .onBuild((query) => query.where('shop.order.count', 0))
          .orderBy('note');
      }
    }
    await Receipt.query().insertGraph({ customer: { name: 'gone' } });
    await Customer.query().delete();
    for (const method of ['withGraphFetched', 'withGraphJoined']) {
      expect(await Receipt.query()[method]('customer')).toMatchObject([
        { customer: { name: 'gone' } },
      ]);
    }
    expect(await Receipt.query().patch({ note: 'x' })).toBe(1);
  });

  it('refuses what relate and unrelate would drop', async () => {
    const order = await taggedOrder();
    const customer = await Customer.query().insert({ name: 'x' });
    for (const [method, query] of [
      ['limit', () => customer.$relatedQuery('orders').limit(1).unrelate()],
      ['limit', () => order.$relatedQuery('tags').limit(1).unrelate()],
      ['expectVersion', () => order.$relatedQuery('tags').expectVersion(1).unrelate()],
      ['expectVersion', () => order.$relatedQuery('customer').expectVersion(1).relate(customer)],
    ]) {
      await expect(run(query)).rejects.toMatchObject(refused(`${method}()`));
    }
  });

  it('is inserted together with its link, or not at all', async () => {
    const { gone } = await liveAndDeleted();
    await expect(gone.$relatedQuery('tags').insert({ name: 'orphan' })).rejects.toMatchObject({
      code: 'missing_reference',
    });
    expect(await Tag.query().resultSize()).toBe(0);
  });

  it('is limited for each parent when fetched, and refuses a limit when joined', async () => {
    const two = [{ note: '1' }, { note: '2' }];
    await Customer.query().insertGraph(
      ['x', 'y'].map((name) => ({ name, orders: structuredClone(two) })),
    );
    const limited = (method) =>
      Customer.query()
        [method]('orders')
        .modifyGraph('orders', (query) => query.withDeleted().orderBy('note').limit(1));
    expect(await limited('withGraphFetched')).toMatchObject([
      { orders: [two[0]] },
      { orders: [two[0]] },
    ]);
    await expect(limited('withGraphJoined')).rejects.toMatchObject(refused('withGraphFetched'));
    await expect(Customer.query().withGraphJoined('orders').limit(2)).rejects.toMatchObject(
      refused('limit()'),
    );
    expect(await Order.query().withGraphJoined('customer').limit(3)).toHaveLength(3);
  });

  it('whose joined name is too long in snake_case is refused, and works minimized', async () => {
    await Customer.query().insertGraph({ name: 'x', orders: [{}] });
    const alias = 'o'.repeat(52);
    const joined = (options) =>
      Customer.query().withGraphJoined(`orders as ${alias}`, options).first();
    await expect(joined()).rejects.toMatchObject(refused('63 bytes'));
    const customer = await joined({ minimize: true });
    expect(customer[alias][0].customerId).toBe(customer.id);
  });
});

describe('a graph write', () => {
  const customerWithOrder = () =>
    Customer.query().insertGraph({ name: 'x', orders: [{ note: 'old' }] });

  it('with a stale version is a conflict, and changes nothing', async () => {
    const { id } = await customerWithOrder();
    await Customer.query().patch({ name: 'newer' });
    const stale = Customer.query().expectVersion(1).upsertGraph({ id, name: 'stale', orders: [] });
    await expect(stale).rejects.toMatchObject({ code: 'version_conflict', expected: 1, actual: 2 });
    expect(await Customer.query().withGraphFetched('orders')).toMatchObject([
      { name: 'newer', orders: [{ note: 'old' }] },
    ]);
  });

  it("raises the root's version once, also when only children change", async () => {
    const { id } = await customerWithOrder();
    const renamed = await Customer.query().expectVersion(1).upsertGraph({ id, name: 'y' });
    expect(renamed.version).toBe(2);
    const withChild = await Customer.query()
      .expectVersion(2)
      .upsertGraphAndFetch({ id, orders: [{ note: 'new' }] });
    expect(withChild).toMatchObject({ version: 3, orders: [{ note: 'new', version: 1 }] });
    expect((await Customer.query().findById(id)).version).toBe(3);
  });

  it('lets one of two with the same version win', async () => {
    const { id } = await customerWithOrder();
    const write = (note) =>
      Customer.query()
        .expectVersion(1)
        .upsertGraph({ id, orders: [{ note }] });
    const outcomes = await Promise.allSettled([write('one'), write('two')]);
    expect(outcomes.flatMap(({ reason }) => reason?.code ?? [])).toEqual(['version_conflict']);
    expect(await Order.query().resultSize()).toBe(1);
  });

  it('reaches a deleted root with withDeleted', async () => {
    const { id } = await customerWithOrder();
    await Customer.query().delete();
    const graph = () => ({ id, name: 'deleted' });
    await expect(Customer.query().upsertGraph(graph())).rejects.toThrow('not exist');
    expect(await Customer.query().withDeleted().upsertGraphAndFetch(graph())).toMatchObject({
      name: 'deleted',
      isDeleted: true,
    });
  });

  it('refuses the options that it cannot apply', async () => {
    const { id } = await customerWithOrder();
    for (const [method, query] of [
      [
        'limit',
        () =>
          Customer.query()
            .limit(1)
            .upsertGraph([{ id }, { name: 'y' }]),
      ],
      ['onlyDeleted', () => Customer.query().onlyDeleted().upsertGraph({ id })],
      ['expectVersion', () => Customer.query().expectVersion(1).insertGraph({ name: 'y' })],
      ['expectVersion', () => Customer.query().expectVersion(1).upsertGraph({ name: 'y' })],
    ]) {
      await expect(run(query)).rejects.toMatchObject(refused(`${method}()`));
    }
  });
});

describe.each(['with', 'without'])('%s a change listener, a write', (listener) => {
  const listen = () => listener === 'with' && onTestFinished(shop.db.onChange(() => {}));

  it('applies its order, limit and offset', async () => {
    listen();
    await numbered(5);
    expect(await Order.query().patch({ total: '1' }).orderBy('count', 'desc').limit(2)).toBe(2);
    expect(await storedNotes('total = 1')).toEqual(['n3', 'n4']);
    expect(await Order.query().delete().orderBy('count').limit(1)).toBe(1);
    expect(await currentKnex()('shop.order').orderBy('count').offset(3).delete()).toBe(1);
    expect(await storedNotes('is_deleted')).toEqual(['n0', 'n4']);
    expect(await Order.query().onlyDeleted().orderBy('count').limit(1).hardDelete()).toBe(1);
    expect(await Order.query().patch({ total: '2' }).limit(0)).toBe(0);
    expect(await storedNotes()).toEqual(['n1', 'n2', 'n3', 'n4']);
  });

  it('claims exactly as many rows as its locking subquery picks', async () => {
    listen();
    await numbered(12);
    const next = () =>
      Order.query().where('total', 0).orderBy('count').limit(3).forUpdate().skipLocked();
    await unitOfWork(async () => {
      // The plan in which PostgreSQL runs a subquery again for each row.
      for (const plan of ['hashjoin', 'mergejoin', 'material', 'hashagg', 'sort']) {
        await currentKnex().raw(`set local enable_${plan} = off`);
      }
      expect(await Order.query().patch({ total: '1' }).whereIn('id', next().select('id'))).toBe(3);
      expect(
        await independently(() =>
          Order.query()
            .patch({ total: '2' })
            .where('total', 0)
            .orderBy('count')
            .limit(3)
            .forUpdate()
            .skipLocked(),
        ),
      ).toBe(3);
    });
    expect(await storedNotes('total = 1')).toEqual(['n0', 'n1', 'n2']);
    expect(await storedNotes('total = 2')).toEqual(['n3', 'n4', 'n5']);
  });
});

it('what Knex would ignore is refused by name', async () => {
  await numbered(2);
  const table = () => currentKnex()('shop.order');
  for (const [words, query] of [
    ['limit()', () => table().limit(Number.NaN).delete()],
    ['limit()', () => table().limit(currentKnex().raw('1')).delete()],
    ['offset()', () => table().offset('many')],
    ['limit()', () => table().insert([{}, {}]).limit(1)],
    ['limit()', () => currentKnex()('pg_catalog.pg_settings').update({ setting: 'x' }).limit(1)],
    ['groupBy()', () => table().groupBy('id').delete()],
    ['having()', () => table().having('count', '>', 5).update({ count: 0 })],
    ['union()', () => table().union(table()).update({ count: 0 })],
    ['update()', () => table().update({ count: 0 }).delete()],
    ['incremented', () => table().update({ count: 0 }).increment('count')],
    ['orderBy()', () => table().orderBy('count', 'descending')],
    ['timeout()', () => table().timeout('200')],
    [
      'async',
      () =>
        table()
          .where(async () => {})
          .delete(),
    ],
    [
      'async',
      () =>
        Order.query()
          .where(async () => {})
          .delete(),
    ],
    ['async', () => orders.query(async () => {}).delete()],
    ['return another', () => orders.query((query) => query.clone().where('count', 9)).delete()],
    ['skipLocked()', () => table().insert({}).forUpdate().skipLocked()],
    ['expectVersion()', () => Order.query().expectVersion(1)],
    ['from()', () => Order.query().with('picked', Order.query()).from('picked').onlyDeleted()],
  ]) {
    await expect(run(query), String(query)).rejects.toMatchObject(refused(words));
  }
  expect(await storedNotes('version = 1')).toEqual(['n0', 'n1']);
});

it('a default scope with an order, a limit and a timeout leaves the repository working', async () => {
  class Capped extends Order {
    static query(...args) {
      return Order.query.apply(Capped, args).orderBy('count').limit(2).timeout(60_000);
    }
  }
  const capped = new Repository(Capped);
  for (const count of [0, 1, 2]) await capped.create({ count });
  expect(await capped.page({})).toMatchObject({ totalCount: 3 });
  expect((await capped.cursorPage({})).items.map(({ count }) => count)).toEqual([2, 1, 0]);
  expect(await capped.list((query) => query.limit(1))).toHaveLength(1);
  expect(await Order.query().whereIn('id', Capped.query().select('id'))).toHaveLength(2);
});

it('pluck takes a field by any of its names', async () => {
  await numbered(1);
  for (const name of ['tenantId', 'tenant_id', 'shop.order.tenantId', 'tenantId as ownerId']) {
    expect(await currentKnex()('shop.order').pluck(name)).toEqual(['a']);
  }
});

it('a version counts only for the rows that a delete reaches', async () => {
  await liveAndDeleted();
  expect(await Order.query().onlyDeleted().expectVersion(1).delete()).toBe(0);
});

it('a table that is named through a reference keeps its mixins', async () => {
  await liveAndDeleted();
  const knex = currentKnex();
  for (const table of [
    knex.ref('order').withSchema('shop').as('o'),
    knex.raw('??', ['shop.order']),
  ]) {
    expect(notes(await knex.from(table))).toEqual(['live']);
  }
  await expect(knex.from(['shop.order'])).rejects.toMatchObject(refused('list'));
});

it('a second definition of a table removes no mixin', async () => {
  await Label.query().insert({ text: 'gone' });
  label();
  expect(await Label.query().delete()).toBe(1);
  expect(await Label.query()).toEqual([]);
  expect(await currentKnex()('shop.label')).toEqual([]);
  expect(await shop.peek('select is_deleted from shop.label')).toEqual([{ is_deleted: true }]);

  compose(label(), Versioned);
  expect(await new Repository(Label).page({})).toMatchObject({ totalCount: 0 });
  await expect(currentKnex()('shop.label')).rejects.toMatchObject({ code: 'invalid_model' });
});
