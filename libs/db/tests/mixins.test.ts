import {
  column,
  compose,
  currentKnex,
  defineMixin,
  defineTable,
  Repository,
  unitOfWork,
  withUser,
} from '@mortise/db';
import { describe, expect, test } from 'vitest';
import { Customer, Order, useDatabase } from './support/shop.ts';

describe('the four mixins', () => {
  const shop = useDatabase();
  const it = (name, body) => test(name, () => shop.in('a', body));

  it('stamp authors and times, and nobody with no user in scope', async () => {
    const order = await Order.query().insert({});
    expect(order).toMatchObject({
      createdBy: null,
      createdAt: expect.any(Date),
      version: 1,
      tenantId: 'a',
      total: '0.00',
    });
    await withUser('editor', () => order.$query().patch({ count: 1 }));
    expect(order).toMatchObject({ createdBy: null, updatedBy: 'editor', version: 2 });
    await withUser('remover', () => order.$query().delete());
    await withUser('second', () => Order.query().withDeleted().delete());
    expect(await Order.query().onlyDeleted().first()).toMatchObject({
      deletedBy: 'remover',
      deletedAt: expect.any(Date),
      version: 3,
    });
    await order.$query().restore();
    expect(await order.$query()).toMatchObject({
      isDeleted: false,
      deletedAt: null,
      deletedBy: null,
      version: 4,
    });
  });

  it('stamp every row of a graph', async () => {
    const customer = await withUser('author', () =>
      Customer.query().insertGraph({ name: 'x', orders: [{ note: 'one' }, { note: 'two' }] }),
    );
    await withUser('editor', () =>
      Customer.query().upsertGraph({
        id: customer.id,
        orders: [{ id: customer.orders[0].id, count: 1 }, { note: 'three' }],
      }),
    );
    expect(
      await shop.peek(
        'select note, created_by, updated_by, is_deleted from shop.order order by id',
      ),
    ).toEqual([
      { note: 'one', created_by: 'author', updated_by: 'editor', is_deleted: false },
      { note: 'two', created_by: 'author', updated_by: 'editor', is_deleted: true },
      { note: 'three', created_by: 'editor', updated_by: 'editor', is_deleted: false },
    ]);
  });

  it("ignore the caller's values for their columns", async () => {
    const forged = { createdBy: 'forged', created_at: new Date(0), isDeleted: true, version: 40 };
    const { id } = await Order.query().insert(forged);
    await Order.query().patch(forged);
    await Order.query().insert({ id }).onConflict('id').merge(forged);
    await currentKnex()('shop.order').increment('version', 100);
    const order = await Order.query().findById(id);
    expect(order).toMatchObject({ createdBy: null, isDeleted: false, version: 4 });
    expect(order.createdAt.getTime()).toBeGreaterThan(0);
  });

  it("free a deleted row's unique name", async () => {
    const first = await Customer.query().insert({ name: 'taken' });
    await expect(Customer.query().insert({ name: 'taken' })).rejects.toMatchObject({
      code: 'duplicate',
      fields: ['name'],
    });
    await first.$query().delete();
    const second = await Customer.query().insert({ name: 'taken' });
    await expect(first.$query().restore()).rejects.toMatchObject({ code: 'duplicate' });
    const merged = await Customer.query()
      .insert({ name: 'taken', pin: '1' })
      .onConflict('name')
      .merge();
    expect(merged).toMatchObject({ id: second.id, pin: '1', version: 2 });
  });

  it('refuse a new reference to a deleted row, and keep an old one', async () => {
    const customer = await Customer.query().insertGraph({ name: 'x', orders: [{}] });
    const other = await Order.query().insert({});
    await customer.$query().delete();
    const values = { customerId: customer.id };
    await expect(Order.query().insert(values)).rejects.toMatchObject({ code: 'missing_reference' });
    await expect(other.$query().patch(values)).rejects.toMatchObject({ code: 'missing_reference' });
    expect(await customer.orders[0].$query().patch({ ...values, count: 1 })).toBe(1);
    await expect(customer.$query().hardDelete()).rejects.toMatchObject({ code: 'in_use' });
  });

  it('fetch a deleted row that was patched on purpose', async () => {
    const { id } = await Order.query().insert({});
    await Order.query().deleteById(id);
    expect(await Order.query().patchAndFetchById(id, { count: 1 })).toBeUndefined();
    expect(await Order.query().withDeleted().patchAndFetchById(id, { count: 1 })).toMatchObject({
      count: 1,
    });
  });

  it('let exactly one of 50 updates with one version win', async () => {
    const orders = new Repository(Order);
    const { id } = await orders.create({});
    const results = await Promise.allSettled(
      Array.from({ length: 50 }, (_, count) =>
        unitOfWork(() => orders.update(id, { count, version: 1 })),
      ),
    );
    const winners = results.filter((result) => result.status === 'fulfilled');
    expect(winners).toHaveLength(1);
    expect(await orders.get(id)).toMatchObject({ version: 2, count: winners[0].value.count });
    for (const { reason } of results.filter((result) => result.status === 'rejected')) {
      expect(reason).toMatchObject({ code: 'version_conflict', expected: 1, actual: 2 });
    }
  });

  it('check a version for all rows or none, on deletes too', async () => {
    const [stale] = await Order.query().insert([{}, {}]);
    await stale.$query().patch({ count: 1 });
    for (const write of [(q) => q.patch({ count: 9 }), (q) => q.delete(), (q) => q.hardDelete()]) {
      await expect(write(Order.query().expectVersion(1))).rejects.toMatchObject({
        expected: 1,
        actual: 2,
      });
    }
    expect((await Order.query().orderBy('id')).map((order) => order.count)).toEqual([1, 0]);
  });

  it('refuse what they cannot make safe', async () => {
    const knex = currentKnex();
    for (const query of [
      () => Order.query().truncate(),
      () => Order.query().delete().join('shop.customer', 'shop.customer.id', 'customerId'),
      () => knex('shop.order').update({ count: 1 }).updateFrom('shop.customer'),
      () => knex('shop.order').insert(knex('shop.order')),
      () => knex({ a: 'shop.order', b: 'shop.customer' }),
      () => Order.query().with('gone', Order.query().delete().returning('*')).from('gone'),
    ]) {
      await expect((async () => await query())()).rejects.toMatchObject({
        code: 'unsupported_query',
      });
    }
  });
});

describe('a custom mixin', () => {
  const Archivable = defineMixin({
    name: 'Archivable',
    columns: { archivedAt: column.timestamp().nullable() },
    filter: ({ options, ref, sql }) =>
      options.withArchived ? undefined : sql('?? is null', [ref('archivedAt')]),
    onUpdate: ({ options }) => (options.archive ? { archivedAt: new Date() } : undefined),
  });
  class Memo extends compose(
    defineTable('desk', 'memo', { text: column.text() }, { global: true }),
    Archivable,
  ) {}
  const desk = useDatabase([Memo]);

  test('adds columns, stamps and filters', () =>
    desk.db.run(async () => {
      const memo = await Memo.query().insert({ text: 'x', archivedAt: new Date() });
      expect(await Memo.query()).toHaveLength(1);
      await memo.$query().mixinOptions({ archive: true }).patch({ text: 'old' });
      expect(await Memo.query()).toEqual([]);
      expect(await Memo.query().mixinOptions({ withArchived: true })).toMatchObject([
        { archivedAt: expect.any(Date) },
      ]);
      expect(() => Memo.query().withDeleted()).toThrow('needs the SoftDeletes mixin');
    }));
});
