import { Repository } from '@mortise/db';
import * as fc from 'fast-check';
import { Customer, Order, Tag } from '../support/shop.ts';
import { condition, literal, seeing, VISIBLE, visibility } from './conditions.ts';
import { CUSTOMERS, idOf, NOTES, orderId, TAG } from './data.ts';

// A call has `objection`, `sql` and, where a repository can make it, `repository`. `sql` gets a
// function that runs a statement on the plain copy, and throws the code that the call should.

const orders = new Repository(Order, { sortable: ['note', 'count'] });
const LIVE = `not is_deleted and tenant_id = 'a'`;
const ids = (rows) => rows.map(({ id }) => id);
const failure = (code) => Object.assign(new Error(code), { code });
const sortSql = (field, direction) =>
  `${field === 'note' ? 'note collate "und-x-icu"' : field} ${direction}`;
const summary = (row) => row && [row.id, row.note, row.count, row.version].join();

const SOURCES = {
  table: { sql: 'true', query: () => Order.query() },
  hasMany: {
    sql: `customer_id = '${CUSTOMERS.live}'`,
    query: () => Customer.relatedQuery('orders').for(CUSTOMERS.live),
  },
  manyToMany: {
    sql: 'o.id in (select order_id from plain.order_tag where not is_deleted)',
    query: () => Tag.relatedQuery('orders').for(TAG),
  },
};

/** `sees` is the SQL for the rows that the action reaches, given what the query asked to see. */
const ACTIONS = {
  list: { run: async (query) => ids(await query) },
  patch: { run: (query) => query.patch({ note: 'patched' }), set: `note = 'patched'` },
  increment: { run: (query) => query.increment('count', 2), set: 'count = count + 2' },
  delete: {
    run: (query) => query.delete(),
    set: 'is_deleted = true',
    sees: (seen) => (seen === 'onlyDeleted' ? 'false' : 'not is_deleted'),
  },
  restore: { run: (query) => query.restore(), set: 'is_deleted = false', sees: () => 'is_deleted' },
  hardDelete: {
    run: (query) => query.hardDelete(),
    sees: (seen) => (seen === 'onlyDeleted' ? 'is_deleted' : 'true'),
  },
};

const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const rarely = (arbitrary) =>
  fc.oneof({ arbitrary, weight: 1 }, { arbitrary: fc.constant(undefined), weight: 3 });

const filtered = fc
  .record({
    source: fc.constantFrom('table', 'table', 'hasMany', 'manyToMany'),
    action: fc.constantFrom(...Object.keys(ACTIONS)),
    condition,
    seen: visibility,
    allTenants: rarely(fc.constant(true)),
    version: rarely(fc.constant(1)),
    sort: fc.constantFrom('note', 'count'),
    direction: fc.constantFrom('asc', 'desc'),
    limit: sometimes(fc.nat(3)),
    lock: rarely(fc.constant(true)),
  })
  .map((call) => {
    const { source, action, condition, seen, allTenants, version, sort, direction, limit, lock } =
      call;
    const { run, set, sees = () => VISIBLE[seen] } = ACTIONS[action];
    const options = (query) => {
      seeing(query, seen).expectVersion(version).orderBy(sort, direction).orderBy('shop.order.id');
      if (allTenants) query.acrossTenants();
      if (limit !== undefined) query.limit(limit);
      return lock ? query.forUpdate().skipLocked() : query;
    };
    return {
      label: JSON.stringify({ ...call, condition: condition.sql }),
      allTenants,
      isRefused: condition.isRefused || (action === 'list' && !!version),
      repository: source === 'table' && (() => run(orders.query(options, condition.specification))),
      objection: () => run(options(SOURCES[source].query()).where(condition.objection)),
      async sql(query) {
        const picked = await query(`select id, version from plain.order o
          where in_scope(tenant_id) and ${sees(seen)} and ${SOURCES[source].sql} and (${condition.sql})
          order by ${sortSql(sort, direction)}, id limit ${limit ?? 'all'}`);
        if (action === 'list') return ids(picked);
        if (version && picked.some((row) => row.version !== version))
          throw failure('version_conflict');
        const where = `where id = any('{${ids(picked)}}')`;
        if (set) await query(`update plain.order set ${set}, version = version + 1 ${where}`);
        else
          await query(`delete from plain.order ${where}`).catch(() =>
            Promise.reject(failure('in_use')),
          );
        return picked.length;
      },
    };
  });

const find = orderId.map((id) => ({
  label: `find ${id}`,
  repository: async () => summary(await orders.find(id)),
  objection: async () => summary(await Order.query().findById(id)),
  sql: async (query) =>
    summary((await query(`select * from plain.order where ${LIVE} and id = '${id}'`))[0]),
}));

const page = fc
  .record({
    field: fc.constantFrom('id', 'note', 'count'),
    direction: fc.constantFrom('asc', 'desc'),
    page: fc.integer({ min: 1, max: 3 }),
  })
  .map(({ field, direction, page }) => ({
    label: `page ${page} by ${field} ${direction}`,
    async repository() {
      const { items, totalCount } = await orders.page({
        sort: `${direction === 'desc' ? '-' : ''}${field}`,
        page,
        pageSize: 3,
      });
      return { ids: ids(items), total: totalCount };
    },
    async objection() {
      const { results, total } = await Order.query()
        .orderBy(field, direction)
        .orderBy('id', direction)
        .page(page - 1, 3);
      return { ids: ids(results), total };
    },
    async sql(query) {
      const all = await query(
        `select id from plain.order where ${LIVE} order by ${sortSql(field, direction)}, id ${direction}`,
      );
      return { ids: ids(all).slice((page - 1) * 3, page * 3), total: all.length };
    },
  }));

const graph = fc
  .record({
    method: fc.constantFrom('withGraphFetched', 'withGraphJoined'),
    condition,
    seen: visibility,
    limit: rarely(fc.constantFrom(1, 2)),
  })
  .map(({ method, condition, seen, limit }) => ({
    label: JSON.stringify({ method, seen, limit, condition: condition.sql }),
    isRefused: condition.isRefused || (method === 'withGraphJoined' && !!limit),
    async objection() {
      const children = (query) =>
        seeing(query, seen)
          .where(condition.objection)
          .orderBy(['note', 'id'])
          .modify(limit && ((own) => own.limit(limit)));
      const customers = await Customer.query()
        [method]('orders')
        .modifyGraph('orders', children)
        .orderBy('shop.customer.id');
      return customers.map((customer) => ids(customer.orders).sort());
    },
    async sql(query) {
      const childrenOf = (id) =>
        query(`select id from plain.order o where customer_id = '${id}' and ${VISIBLE[seen]} and (${condition.sql})
          order by ${sortSql('note', 'asc')}, id limit ${limit ?? 'all'}`);
      return [
        ids(await childrenOf(CUSTOMERS.live)).sort(),
        ids(await childrenOf(CUSTOMERS.other)).sort(),
      ];
    },
  }));

const values = fc.record(
  {
    note: fc.constantFrom(...NOTES),
    count: fc.nat(9),
    customerId: fc.constantFrom(
      CUSTOMERS.live,
      CUSTOMERS.live,
      CUSTOMERS.other,
      CUSTOMERS.deleted,
      null,
    ),
  },
  { requiredKeys: [] },
);
const columnOf = (field) => (field === 'customerId' ? 'customer_id' : field);

/** Inserts the row, or changes what it gives in `stored`. */
async function save(query, id, given, stored) {
  if (given.customerId === CUSTOMERS.deleted && stored?.customer_id !== given.customerId) {
    throw failure('missing_reference');
  }
  const columns = Object.keys(given).map(columnOf);
  const literals = Object.values(given).map(literal);
  const changes = [
    'version = version + 1',
    ...columns.map((name, n) => `${name} = ${literals[n]}`),
  ];
  const statement = stored
    ? `update plain.order set ${changes} where id = '${id}'`
    : `insert into plain.order (${['id', 'tenant_id', ...columns]}) values (${[literal(id), `'a'`, ...literals]})`;
  return summary((await query(`${statement} returning *`))[0]);
}

const create = values.map((given) => {
  const row = () => ({ id: idOf(99), ...given });
  return {
    label: `create ${JSON.stringify(given)}`,
    repository: async () => summary(await orders.create(row())),
    objection: async () => summary(await Order.query().insert(row())),
    sql: (query) => save(query, idOf(99), given),
  };
});

const update = fc
  .tuple(orderId, values, sometimes(fc.constantFrom(1, 2)))
  .map(([id, given, version]) => ({
    label: `update ${id} ${JSON.stringify({ ...given, version })}`,
    repository: () =>
      orders
        .update(id, { ...given, version })
        .then(summary, (error) => (error.code === 'not_found' ? undefined : Promise.reject(error))),
    objection: async () =>
      summary(
        await Order.query()
          .expectVersion(version)
          .patchAndFetchById(id, { id, ...given }),
      ),
    async sql(query) {
      const [stored] = await query(`select * from plain.order where ${LIVE} and id = '${id}'`);
      if (stored && version && stored.version !== version) throw failure('version_conflict');
      return stored && save(query, id, given, stored);
    },
  }));

const upsert = fc
  .tuple(
    fc.uniqueArray(fc.tuple(orderId, values), {
      selector: ([id]) => id,
      minLength: 1,
      maxLength: 3,
    }),
    fc.constantFrom('merge', 'merge', 'ignore'),
  )
  .map(([rows, onConflict]) => ({
    label: `${onConflict} ${JSON.stringify(rows)}`,
    async objection() {
      const query = Order.query().insert(rows.map(([id, given]) => ({ id, ...given })));
      await query.onConflict('id')[onConflict]();
    },
    async sql(query) {
      const stored = await query(
        `select *, ${LIVE} as is_visible from plain.order where id = any('{${rows.map(([id]) => id)}}')`,
      );
      if (onConflict === 'merge' && stored.some((row) => !row.is_visible))
        throw failure('duplicate');
      for (const [id, given] of rows) {
        const row = stored.find((each) => each.id === id);
        if (!row || onConflict === 'merge') await save(query, id, given, row);
      }
    },
  }));

export const call = fc
  .oneof({ arbitrary: filtered, weight: 8 }, find, page, graph, create, update, {
    arbitrary: upsert,
    weight: 2,
  })
  .map((each) => ({ ...each, [fc.toStringMethod]: () => each.label }));
