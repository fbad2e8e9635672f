import { Database } from '@mortise/db';
import { test, vi } from 'vitest';
import { Relay } from '../../../tools/testing/src/relay.ts';
import { withPlainKnex } from '../src/tooling/migrations/plain-connection.ts';
import { useDatabase } from './support/shop.ts';

const shop = useDatabase();

async function behindRelay({ onTestFinished }) {
  const relay = await Relay.before(shop.server.url);
  const db = new Database({ url: relay.url });
  onTestFinished(() => db.close().finally(() => relay.close()));
  const query = async (text = 'select 1') => (await db.run(() => db.query(text))).rowCount;
  return { relay, db, query };
}

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 200 });

test.concurrent('a statement on a silent server fails, and so do the next, until the server is back', async ({
  expect,
  onTestFinished,
}) => {
  const { relay, db, query } = await behindRelay({ onTestFinished });
  await query();
  await db.queryUnscoped('select 1');
  relay.silence();
  const unavailable = { code: 'database_unavailable' };
  await Promise.all([
    expect(query()).rejects.toMatchObject(unavailable),
    expect(db.queryUnscoped('select 1')).rejects.toMatchObject(unavailable),
  ]);
  await expect(query()).rejects.toThrow('it does not respond');
  relay.restore();
  expect(await until(query)).toBe(1);
  expect((await db.queryUnscoped('select 1')).rowCount).toBe(1);
});

test.concurrent('after a failover with no pause, connections to the old server are closed', async ({
  expect,
  onTestFinished,
}) => {
  const { relay, db, query } = await behindRelay({ onTestFinished });
  await Promise.all([query(), query(), db.queryUnscoped('select 1')]);
  relay.silence();
  relay.restore();
  await expect(query()).rejects.toMatchObject({ code: 'database_unavailable' });
  expect(await until(query)).toBe(1);
  expect((await db.queryUnscoped('select 1')).rowCount).toBe(1);
});

test.concurrent('a slow statement is left alone', async ({ expect, onTestFinished }) => {
  const { relay, query } = await behindRelay({ onTestFinished });
  const migrating = withPlainKnex(relay.url, (knex) => knex.raw('select pg_sleep(14)'));
  expect(await query('select pg_sleep(8)')).toBe(1);
  expect((await migrating).rowCount).toBe(1);
});

test.concurrent('a migration or a backup on a silent server fails', async ({
  expect,
  onTestFinished,
}) => {
  const { relay } = await behindRelay({ onTestFinished });
  const migrating = withPlainKnex(relay.url, (knex) =>
    knex.transaction(async (transaction) => {
      relay.silence();
      await transaction.raw('select 1');
    }),
  );
  await expect(migrating).rejects.toThrow('it does not respond');
});

test.concurrent('closing needs no response from the server', async ({ expect, onTestFinished }) => {
  const { relay, db, query } = await behindRelay({ onTestFinished });
  await query();
  relay.silence();
  await db.close();
  await until(() => expect(relay.connections).toBe(0));
});

test.concurrent('unscoped SQL leaves no failed transaction behind, and can be cancelled', async ({
  expect,
  onTestFinished,
}) => {
  const { db } = await behindRelay({ onTestFinished });
  await expect(db.queryUnscoped('begin; select 1 / 0; commit')).rejects.toThrow('by zero');
  expect((await db.queryUnscoped('select $1::int as n', [7])).rows).toEqual([{ n: 7 }]);
  const signal = AbortSignal.timeout(200);
  await expect(db.queryUnscoped('select pg_sleep(600)', [], { signal })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});
