import {
  column,
  compose,
  currentDatabase,
  Database,
  defineTable,
  holdLock,
  independently,
  MultiTenant,
  Repository,
  savepoint,
  unitOfWork,
  withTenant,
} from '@mortise/db';
import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { databaseWith, Order, shopModels, sql, useDatabase } from './support/shop.ts';

class Line extends compose(
  defineTable('shop', 'line', { text: column.text().unique() }),
  MultiTenant,
) {}
class Remote extends compose(
  defineTable('remote', 'line', { text: column.text().unique() }),
  MultiTenant,
) {}

const shop = useDatabase([...shopModels, Line]);
const orders = new Repository(Order);
const lines = new Repository(Line);
const inUnit = (tenant, work) => shop.in(tenant, () => unitOfWork(work));
const stored = async () =>
  (await shop.peek(`select tenant_id || ' ' || text as line from shop.line order by id`)).map(
    ({ line }) => line,
  );

async function countRoundTrips(work) {
  const sync = vi.spyOn(pg.Connection.prototype, 'sync');
  await work();
  const { length } = sync.mock.calls;
  sync.mockRestore();
  return length;
}

describe('reads by id', () => {
  test('of many tenants share round trips, and each gets its own result', async () => {
    const tenants = Array.from({ length: 8 }, (_, n) => `tenant-${n}`);
    const ids = [];
    for (const note of tenants) ids.push((await inUnit(note, () => orders.create({ note }))).id);
    const pairs = tenants.flatMap((tenant, own) =>
      ids.map((id, n) => ({ tenant, id, isOwn: n === own })),
    );
    const trips = await countRoundTrips(async () => {
      const found = await Promise.all(
        pairs.map(({ tenant, id }) => inUnit(tenant, () => orders.find(id))),
      );
      expect(found.map((order) => order?.note)).toEqual(
        pairs.map(({ tenant, isOwn }) => (isOwn ? tenant : undefined)),
      );
    });
    expect(trips).toBe(2);
  });

  test('succeed in a batch with one that fails', async () => {
    const { id } = await inUnit('north', () => orders.create({}));
    const [before, failed, after] = await Promise.allSettled(
      ['north', 'no\0rth', 'north'].map((tenant) => inUnit(tenant, () => orders.find(id))),
    );
    expect(before).toMatchObject({ value: { id } });
    expect(failed).toMatchObject({ reason: { code: 'invalid' } });
    expect(after).toMatchObject({ value: { id } });
  });
});

describe('an appended row', () => {
  test('goes out with the commit, in the tenant that it was appended in', async () => {
    const work = async () => {
      await lines.append({ text: 'a' });
      await withTenant('south', () => lines.append({ text: 'b' }));
      await lines.append({ text: 'c' });
    };
    expect(await countRoundTrips(() => inUnit('north', work))).toBe(1);
    expect(await stored()).toEqual(['north a', 'south b', 'north c']);
  });

  test("is there for the unit's next read, and at once outside a unit", async () => {
    expect(await inUnit('north', () => lines.append({ text: 'a' }).then(() => lines.count()))).toBe(
      1,
    );
    await shop.in('north', () => lines.append({ text: 'b' }));
    expect(await stored()).toEqual(['north a', 'north b']);
  });

  test('is undone with its own savepoint or unit, and with no other', async () => {
    const failing = (text) => () => lines.append({ text }).then(() => Promise.reject(new Error()));
    await inUnit('north', async () => {
      await lines.append({ text: 'before' });
      await savepoint(failing('inside')).catch(() => {});
      await expect(savepoint(() => lines.append({ text: 'before' }))).rejects.toMatchObject({
        code: 'duplicate',
      });
      await lines.append({ text: 'after' });
    });
    await inUnit('north', failing('unit')).catch(() => {});
    expect(await stored()).toEqual(['north before', 'north after']);
  });

  test.each([
    ['at the commit', () => {}, 'duplicate'],
    [
      'at a statement whose error is caught',
      () => lines.count().catch(() => {}),
      'transaction_aborted',
    ],
    [
      'in a savepoint whose error is caught',
      () => savepoint(() => lines.count()).catch(() => {}),
      'transaction_aborted',
    ],
  ])('that is refused %s saves nothing of its unit', async (_, next, code) => {
    const work = async () => {
      await lines.create({ text: 'a' });
      await lines.append({ text: 'a' });
      await next();
    };
    await expect(inUnit('north', work)).rejects.toMatchObject({ code });
    expect(await stored()).toEqual([]);
  });

  test('that another database refuses keeps the first from committing', async () => {
    const remote = await databaseWith([Remote]);
    const db = new Database({ url: shop.server.url, schemaUrls: { remote: remote.url } });
    onTestFinished(() => db.close().then(() => remote.drop()));
    const work = async () => {
      await lines.create({ text: 'a' });
      for (const _ of [1, 2]) await new Repository(Remote).append({ text: 'twice' });
    };
    await expect(db.run(() => withTenant('north', () => unitOfWork(work)))).rejects.toMatchObject({
      code: 'duplicate',
    });
    expect(await stored()).toEqual([]);
    expect(await sql(remote.superuserUrl, 'table remote.line')).toEqual([]);
  });

  test('does not pile up without bound', async () => {
    const work = async () => {
      for (let n = 0; n < 1000; n++) await lines.append({ text: String(n) });
    };
    expect(await countRoundTrips(() => inUnit('north', work))).toBe(11);
    expect(await stored()).toHaveLength(1000);
  });

  test('of an audited table is still reported', async () => {
    const changes = [];
    onTestFinished(shop.db.onChange((batch) => changes.push(...batch)));
    await inUnit('north', () => orders.append({ note: 'a' }));
    expect(changes).toMatchObject([{ action: 'created', after: { note: 'a' } }]);
  });
});

test('a lock is held until its unit ends, and only against the same name', async () => {
  const isFree = (name) =>
    independently(async () => {
      await currentDatabase().query(`set local lock_timeout = '50ms'`);
      await holdLock(name);
    }).then(
      () => true,
      () => false,
    );
  await inUnit('north', async () => {
    await holdLock('a');
    expect(await isFree('a')).toBe(false);
    expect(await isFree('b')).toBe(true);
  });
  expect(await shop.in('north', () => isFree('a'))).toBe(true);
  await expect(shop.in('north', () => holdLock('a'))).rejects.toThrow('unitOfWork');
});
