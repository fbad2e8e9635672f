import {
  afterCommit,
  currentKnex,
  Database,
  independently,
  savepoint,
  unitOfWork,
} from '@mortise/db';
import { expect, test } from 'vitest';
import { Customer, Order, useDatabase } from './support/shop.ts';

const reported = [];
const shop = useDatabase(undefined, { onError: (error) => reported.push(error.message) });
const unit = (work) => shop.in('a', () => unitOfWork(work));
const add = (note) => Order.query().insert({ note });
const stored = async () =>
  (await shop.peek('select note from shop.order order by note')).map((row) => row.note);
const openTransactions = () =>
  shop.peek(
    `select from pg_stat_activity where datname = current_database() and state = 'idle in transaction'`,
  );
const fail = () => Promise.reject(new Error('on purpose'));

test('the transaction opens at the first write and commits at the end', async () => {
  await unit(async () => {
    await Order.query();
    await savepoint(() => Order.query());
    expect(await openTransactions()).toHaveLength(0);
    await add('one');
    expect(await openTransactions()).toHaveLength(1);
    expect(await Order.query()).toHaveLength(1);
    expect(await stored()).toEqual([]);
  });
  expect(await stored()).toEqual(['one']);
});

test('a throw undoes every write, also one disguised as a read', async () => {
  const disguised = `with new as (insert into shop.order (id, tenant_id) values (gen_random_uuid(), 'a') returning id) select * from new`;
  await expect(
    unit(() =>
      currentKnex()
        .raw(disguised)
        .then(() => add('two'))
        .then(fail),
    ),
  ).rejects.toThrow('on purpose');
  expect(await stored()).toEqual([]);
});

test('a locking read holds its lock', () =>
  unit(async () => {
    await Order.query().forUpdate();
    expect(await openTransactions()).toHaveLength(1);
  }));

test('a failed commit throws, and runs no callback', async () => {
  await shop.peek(
    'alter table shop.order add constraint late unique (note) deferrable initially deferred',
  );
  const ran = [];
  const work = () =>
    Promise.all([add('same'), add('same'), afterCommit(() => ran.push('callback'))]);
  await expect(unit(work)).rejects.toMatchObject({ code: 'duplicate' });
  await shop.peek('alter table shop.order drop constraint late');
  expect(ran).toEqual([]);
});

test('a swallowed SQL error fails the commit', async () => {
  const work = () =>
    add('lost').then(() =>
      currentKnex()
        .raw('select 1/0')
        .catch(() => {}),
    );
  await expect(unit(work)).rejects.toMatchObject({ code: 'transaction_aborted' });
});

test('a savepoint undoes only its own writes, even beside parallel ones', async () => {
  await unit(() =>
    Promise.allSettled([
      add('before'),
      savepoint(() =>
        add('undone')
          .then(() => savepoint(() => add('nested')))
          .then(() => currentKnex().raw('select 1/0')),
      ),
      add('beside'),
      savepoint(() => add('kept')),
      Order.transaction((trx) => Order.query(trx).insert({ note: 'undone too' }).then(fail)),
      Customer.query().insertGraph({ name: 'x', orders: [{ note: 'graph' }] }),
    ]),
  );
  expect(await stored()).toEqual(['before', 'beside', 'graph', 'kept']);
});

test('after-commit callbacks see the data, keep the scope and fail alone', async () => {
  const seen = {};
  await unit(async () => {
    await add('one');
    await afterCommit(fail);
    await afterCommit(async () => {
      seen.stored = await stored();
      seen.tenantId = (await add('later')).tenantId;
    });
    const undone = () => {
      seen.undone = true;
    };
    await savepoint(() => afterCommit(undone).then(fail)).catch(() => {});
  });
  expect(seen).toEqual({ stored: ['one'], tenantId: 'a' });
  expect(reported).toEqual(['on purpose']);
});

test('independent work survives a rollback, and more units than connections never deadlock', async () => {
  const work = async () => {
    await Promise.all([add('undone'), Order.query(), Order.query()]);
    await independently(() => add('counter').then(() => independently(() => Order.query())));
    await fail();
  };
  const results = await Promise.allSettled(Array.from({ length: 30 }, () => unit(work)));
  expect(new Set(results.map((result) => result.reason.message))).toEqual(new Set(['on purpose']));
  expect(await stored()).toEqual(Array(30).fill('counter'));
});

test('a write that outlives its unit is refused', async () => {
  const resumed = Promise.withResolvers();
  let lateWrite: Promise<unknown>;
  await unit(() => {
    lateWrite = resumed.promise.then(() => add('late'));
  });
  resumed.resolve();
  await expect(lateWrite).rejects.toMatchObject({ code: 'unit_ended' });
});

test('a lost connection is an error, and the next unit works', async () => {
  const cut = () =>
    shop.peek(
      `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()`,
    );
  await expect(unit(() => add('lost').then(cut))).rejects.toMatchObject({
    code: 'database_unavailable',
  });
  await unit(() => add('next'));
  expect(await stored()).toEqual(['next']);
});

test('a role that bypasses policies is refused, with the SQL for a restricted one', async () => {
  const privileged = new Database({ url: shop.server.superuserUrl });
  await expect(privileged.requireConfinedRole()).rejects.toThrow(/CREATE ROLE .* NOBYPASSRLS/);
  await privileged.close();
  await shop.db.requireConfinedRole();
});
