import {
  currentKnex,
  Database,
  Repository,
  raw,
  savepoint,
  unitOfWork,
  withTenant,
} from '@mortise/db';
import { behindPgBouncer, hasPgBouncer } from '@mortise/testing/pgbouncer';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Customer, Order, useDatabase } from './support/shop.ts';
import { untilSleeping } from './support/waiting.ts';

const shop = useDatabase();
const it = (name, body) => test(name, () => shop.in('a', body));
/** Longer than a test may take, so one that is not cancelled fails. */
const FOREVER = 'pg_sleep(600) is not null';
const slow = (query) => query.whereRaw(FOREVER);
const TIMED_OUT = { name: 'KnexTimeoutError', message: expect.stringContaining('200ms') };

describe('a timeout', () => {
  test.each([
    ['raw SQL', () => currentKnex().raw(`select ${FOREVER}`).timeout(200, { cancel: true })],
    ['a clone', () => slow(currentKnex()('shop.order')).timeout(200).clone()],
    [
      'a write',
      () =>
        Order.query()
          .patch({ note: raw(`(${FOREVER})::text`) })
          .timeout(200),
    ],
    [
      'a statement by its subquery',
      () => Order.query().whereExists(slow(Order.query()).timeout(200)),
    ],
    ['a count', () => slow(Order.query()).timeout(200).resultSize()],
    ['a specification', () => new Repository(Order).page({}, slow, (query) => query.timeout(200))],
    [
      'a graph',
      () => Customer.query().withGraphFetched('orders').modifyGraph('orders', slow).timeout(200),
    ],
    ['an unrelate', (customer) => slow(customer.$relatedQuery('orders')).unrelate().timeout(200)],
    [
      'a graph write',
      ({ id }) =>
        Customer.query()
          .upsertGraph({ id, pin: raw(`(${FOREVER})::text`) })
          .timeout(200),
    ],
  ])('cancels %s', (_, query) =>
    shop.in('a', async () => {
      const customer = await Customer.query().insertGraph({ name: 'x', orders: [{}] });
      await expect(query(customer)).rejects.toMatchObject(TIMED_OUT);
      await untilSleeping(shop, 0);
      expect(await Order.query()).toMatchObject([{ version: 1 }]);
    }),
  );

  it("ends with its query, and the unit's own timeout is restored", async () => {
    const current = async () =>
      (await currentKnex().raw('show statement_timeout')).rows[0].statement_timeout;
    await unitOfWork(async () => {
      await currentKnex().raw(`set local statement_timeout = '1min'`);
      await Order.query().insert({}).timeout(30_000);
      expect(await current()).toBe('1min');
      await expect(savepoint(() => slow(Order.query()).timeout(200))).rejects.toMatchObject(
        TIMED_OUT,
      );
      expect(await current()).toBe('1min');
    });
    expect(await Order.query().resultSize()).toBe(1);
  });
});

describe("a unit's signal", () => {
  const sleep = () => currentKnex().raw(`select ${FOREVER}`);
  const write = () => Order.query().insert({});

  async function abortDuring(database, work) {
    const controller = new AbortController();
    const inUnit = (body, options) =>
      database.run(() => withTenant('a', () => unitOfWork(body, options)));
    const outcome = inUnit(work, { signal: controller.signal }).catch((error) => error);
    await untilSleeping(shop, 1);
    controller.abort(new Error('Enough'));
    expect(await outcome).toBe(controller.signal.reason);
    await untilSleeping(shop, 0);
    expect(await inUnit(() => Order.query())).toEqual([]);
  }

  test.each([
    ['a read', sleep],
    ['a statement of its transaction', () => write().then(sleep)],
    ['one whose error is caught', () => write().then(() => savepoint(sleep).catch(write))],
  ])('cancels %s, and undoes the writes', (_, work) => abortDuring(shop.db, work));

  test.runIf(hasPgBouncer())('cancels behind PgBouncer', async () => {
    const database = new Database({ url: await behindPgBouncer(shop.server.url, 2) });
    onTestFinished(() => database.close());
    await abortDuring(database, () => write().then(sleep));
  });

  it('ends a unit whose savepoint never does', async () => {
    const controller = new AbortController();
    const hang = () => write().then(() => new Promise(() => controller.abort(new Error('Enough'))));
    await expect(unitOfWork(() => savepoint(hang), { signal: controller.signal })).rejects.toThrow(
      'Enough',
    );
    expect(await Order.query()).toEqual([]);
  });

  it('is refused inside another unit', async () => {
    const inner = () => unitOfWork(write, { signal: new AbortController().signal });
    await expect(unitOfWork(inner)).rejects.toThrow('outermost');
  });
});
