import { acrossTenants, currentKnex, withTenant } from '@mortise/db';
import { beforeEach, describe, expect, test } from 'vitest';
import { layers, useLayer } from './support/layers.ts';
import { Customer, Order, Tag, useDatabase } from './support/shop.ts';

const notes = (rows) => rows.map((row) => row.note).sort();

describe.each(layers)('with %s', (layer) => {
  const shop = useDatabase();
  useLayer(shop, layer);
  const seeded = {};
  const it = (name, body) => test(name, () => shop.in('a', body));

  // Each tenant has a live and a deleted order, with a live and a deleted tag on both.
  beforeEach(async () => {
    for (const tenant of ['a', 'b']) {
      await shop.in(tenant, async () => {
        const tags = await Tag.query().insert([{ name: `${tenant} tag` }, { name: 'gone' }]);
        const orders = ['live', 'gone'].map((state) => ({
          note: `${tenant} ${state}`,
          total: '10',
          tags: tags.map(({ id }) => ({ id })),
        }));
        const customer = await Customer.query().insertGraph(
          { name: 'same', orders },
          { relate: true },
        );
        await customer.orders[1].$query().delete();
        await tags[1].$query().delete();
        seeded[tenant] = {
          customer,
          live: customer.orders[0],
          gone: customer.orders[1],
          tag: tags[0],
        };
      });
    }
  });

  const reads = {
    'a list': () => Order.query(),
    'a OR b': () => Order.query().where('note', 'like', '%gone').orWhere('note', 'like', '%live'),
    'a raw OR': () => Order.query().whereRaw('false or true'),
    'an alias': () => Order.query().alias('myOrder').where('myOrder.total', 10),
    'from with an alias': () => Order.query().from('shop.order as o'),
    'from with an object': () => Order.query().from({ o: 'shop.order' }),
    'ids from anywhere': () =>
      Order.query().findByIds([seeded.a.live.id, seeded.a.gone.id, seeded.b.live.id]),
    'a join': () =>
      Customer.query()
        .join('shop.order', 'shop.order.total', '>', 'shop.customer.version')
        .select('note'),
    'a join with OR': () =>
      Customer.query()
        .leftJoin('shop.order as o', (on) => on.onVal('o.total', 10).orOnVal('o.total', 0))
        .select('note'),
    'a cross join': () => Customer.query().crossJoin('shop.order').select('shop.order.note'),
    'a right join': () =>
      Customer.query()
        .rightJoin('shop.order', 'shop.order.customerId', 'shop.customer.id')
        .select('note'),
    'a full join': () =>
      Order.query()
        .fullOuterJoin('shop.customer', 'shop.order.customerId', 'shop.customer.id')
        .select('note'),
    'a join with USING': () =>
      Customer.query()
        .join('shop.order', (on) => on.using('tenantId'))
        .select('note'),
    joinRelated: () => Customer.query().joinRelated('orders').select('orders.note'),
    'a subquery': () => Customer.query().select(Order.query().select('note').as('note')),
    'a subquery as the source': () => Order.query().from(Order.query().as('inner')),
    'a subquery in a callback': () =>
      Customer.query().select((q) => q.select('note').from('shop.order').as('note')),
    'a CTE': () => Order.query().with('picked', Order.query()).from('picked'),
    'a union': () => Order.query().whereRaw('false').unionAll(Order.query()),
    'has many': () => seeded.a.customer.$relatedQuery('orders'),
    'a static related query': () =>
      Customer.relatedQuery('orders').for([seeded.a.customer.id, seeded.b.customer.id]),
    'an eager graph': async () =>
      (await Customer.query().withGraphFetched('orders')).flatMap((c) => c.orders),
    'a joined graph': async () =>
      (await Customer.query().withGraphJoined('orders')).flatMap((c) => c.orders),
    'has one': async () =>
      (await Customer.query().withGraphJoined('someOrder')).map((c) => c.someOrder),
    Knex: () => currentKnex()('shop.order'),
    'Knex with a schema': () => currentKnex().withSchema('shop').from('order'),
  };
  for (const [name, read] of Object.entries(reads)) {
    it(`${name} finds only the tenant's live row`, async () =>
      expect(notes(await read())).toEqual(['a live']));
  }

  it('many-to-many relations hide deleted rows and deleted links', async () => {
    const tagsBy = async (method) => (await Order.query()[method]('[tags, someTag]'))[0];
    for (const method of ['withGraphFetched', 'withGraphJoined']) {
      expect(await tagsBy(method)).toMatchObject({
        tags: [{ name: 'a tag' }],
        someTag: { name: 'a tag' },
      });
    }
    await seeded.a.live.$relatedQuery('tags').unrelate();
    for (const method of ['withGraphFetched', 'withGraphJoined']) {
      expect((await tagsBy(method)).tags).toEqual([]);
    }
  });

  it('a deleted parent leaves its children, and is hidden from them', async () => {
    await seeded.a.customer.$query().delete();
    expect(await Order.query().withGraphJoined('customer')).toMatchObject([
      { note: 'a live', customer: null },
    ]);
  });

  it('counts and sums agree with the list', async () => {
    expect(await Order.query().resultSize()).toBe(1);
    expect((await Order.query().page(0, 10)).total).toBe(1);
    expect((await Order.query().sum('total').first()).sum).toBe('10.00');
  });

  it('deleted rows are there when asked for, also inside a graph', async () => {
    expect(notes(await Order.query().withDeleted())).toEqual(['a gone', 'a live']);
    expect(notes(await Order.query().onlyDeleted())).toEqual(['a gone']);
    for (const method of ['withGraphFetched', 'withGraphJoined']) {
      const [customer] = await Customer.query()
        [method]('orders')
        .modifyGraph('orders', (q) => q.withDeleted());
      expect(notes(customer.orders)).toEqual(['a gone', 'a live']);
    }
  });

  const writes = {
    'a bulk patch': () => Order.query().patch({ count: 5 }).where('count', 1).orWhere('count', 0),
    'an increment': () => Order.query().increment('count', 5),
    "Knex's increment": () => currentKnex()('shop.order').increment('count', 5),
    'an aliased patch': () => Order.query().alias('o').patch({ count: 5 }),
    'a related patch': () =>
      Customer.relatedQuery('orders')
        .for([seeded.a.customer.id, seeded.b.customer.id])
        .patch({ count: 5 }),
    'a graph upsert': () =>
      Customer.query().upsertGraph({
        id: seeded.a.customer.id,
        orders: [{ id: seeded.a.live.id, count: 5 }],
      }),
    'an upsert': () =>
      Order.query().insert({ id: seeded.a.live.id, count: 5 }).onConflict('id').merge(),
  };
  for (const [name, write] of Object.entries(writes)) {
    it(`${name} changes only the tenant's live row, and stamps it`, async () => {
      await write();
      expect(await shop.peek('select note, version from shop.order where count = 5')).toEqual([
        { note: 'a live', version: 2 },
      ]);
    });
  }

  it("deletes and restores leave the other tenant's rows", async () => {
    expect(await seeded.b.live.$query().delete()).toBe(0);
    expect(await Order.query().restore()).toBe(1);
    await currentKnex()('shop.order_tag').delete();
    await shop.peek(`delete from shop.order_tag where is_deleted`);
    expect(await Order.query().hardDelete()).toBe(2);
    expect(await shop.peek('select note, is_deleted from shop.order order by note')).toEqual([
      { note: 'b gone', is_deleted: true },
      { note: 'b live', is_deleted: false },
    ]);
  });

  it('a write that names another tenant throws', async () => {
    for (const write of [
      () => Order.query().insert([{ note: 'fine' }, { tenantId: 'b' }]),
      () => Order.query().patch({ tenantId: 'b' }),
      () => currentKnex()('shop.order').update({ tenant_id: 'b' }),
      () => Customer.query().insertGraph({ name: 'new', orders: [{ tenantId: 'b' }] }),
    ]) {
      await expect(write()).rejects.toMatchObject({ code: 'tenant_mismatch' });
    }
    expect(await Customer.query().resultSize()).toBe(1);
  });

  it("an upsert cannot take over another tenant's row or revive a deleted one", async () => {
    for (const { id } of [seeded.b.live, seeded.a.gone]) {
      const upsert = Order.query()
        .insert([{ note: 'new' }, { id, note: 'taken' }])
        .onConflict('id')
        .merge();
      await expect(upsert).rejects.toMatchObject({
        code: expect.stringMatching(/duplicate|tenant_mismatch/),
      });
    }
    expect(await shop.peek(`select from shop.order where note in ('new', 'taken')`)).toEqual([]);
  });

  it("a reference cannot reach another tenant's row", async () => {
    const refusal = { code: 'missing_reference', fields: ['customerId'] };
    await expect(Order.query().insert({ customerId: seeded.b.customer.id })).rejects.toMatchObject(
      refusal,
    );
    const byHand = currentKnex().raw('update shop.order set customer_id = ?', [
      seeded.b.customer.id,
    ]);
    await expect(byHand).rejects.toMatchObject(refusal);
    await expect(seeded.a.live.$relatedQuery('tags').relate(seeded.b.tag.id)).rejects.toMatchObject(
      { fields: ['tagId'] },
    );
  });

  it('acrossTenants reaches every tenant, and only within its own scope', async () => {
    const graph = await Customer.query().acrossTenants().withGraphFetched('orders');
    expect(notes(graph.flatMap((customer) => customer.orders))).toEqual(['a live', 'b live']);
    expect(await Order.query().acrossTenants().resultSize()).toBe(2);
    expect(notes(await acrossTenants(() => Order.query()))).toEqual(['a live', 'b live']);
    expect(notes(await acrossTenants(() => withTenant('b', () => Order.query())))).toEqual([
      'b live',
    ]);
    expect(notes(await Order.query())).toEqual(['a live']);
    await expect(
      Order.query().whereIn('id', Order.query().acrossTenants().select('id')),
    ).rejects.toThrow(/outermost/);
  });

  test.runIf(layer !== 'the builder alone')('raw SQL is confined', async () => {
    const raw = (text) =>
      currentKnex()
        .raw(text)
        .then((result) => result.rows);
    await shop.in('a', async () => {
      expect(notes(await raw('select note from shop.order'))).toEqual(['a gone', 'a live']);
      const insert = raw(
        `insert into shop.tag (id, name, tenant_id) values (gen_random_uuid(), 'x', 'b')`,
      );
      await expect(insert).rejects.toMatchObject({ code: 'tenant_mismatch' });
    });
    // The connection has been used, so the setting now reads as '' and not as null.
    await shop.peek(`update shop.tag set tenant_id = '' where name = 'none'`);
    await shop.peek(
      `insert into shop.tag (id, name, tenant_id) values (gen_random_uuid(), 'x', '')`,
    );
    expect(await shop.db.run(() => raw('select * from shop.tag'))).toEqual([]);
  });

  test.runIf(layer !== 'the policy alone')('a query with no tenant in scope throws', async () => {
    for (const query of [
      () => Order.query(),
      () => Order.query().insert({}),
      () => Order.query().delete(),
    ]) {
      await expect(shop.db.run(query)).rejects.toMatchObject({ code: 'tenant_missing' });
    }
    await expect(shop.in(' ', () => Order.query())).rejects.toMatchObject({
      code: 'tenant_missing',
    });
  });
});
