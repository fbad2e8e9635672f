import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { roundTrip } from '../src/driver/pg/round-trip.ts';
import { asTenant } from '../src/work/tenant-query.ts';
import { useDatabase } from './support/shop.ts';

const shop = useDatabase();
const tenant = `select current_setting('mortise.tenant', true) as tenant`;
const queryAs = async (client, text, tenantId) =>
  (await roundTrip(client, asTenant({ text }, { tenantId }, {})))[0];

async function connect() {
  const client = new pg.Client(shop.server.url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

test('the tenant and the statement share one round trip, and the tenant is gone after it', async () => {
  const client = await connect();
  const sync = vi.spyOn(client.connection, 'sync');
  const result = await queryAs(client, tenant, "o'brien");
  expect(result).toMatchObject({ command: 'SELECT', rowCount: 1, rows: [{ tenant: "o'brien" }] });
  expect(sync).toHaveBeenCalledOnce();
  expect((await client.query(tenant)).rows).toEqual([{ tenant: '' }]);
});

test.each([
  ['not sql', 'syntax'],
  ['copy scratch from stdin', 'no stream'],
])('the connection works after "%s" has failed', async (text, cause) => {
  const client = await connect();
  await client.query('create temporary table scratch (n integer)');
  await expect(queryAs(client, text, 'a')).rejects.toThrow(cause);
  expect((await queryAs(client, tenant, 'b')).rows).toEqual([{ tenant: 'b' }]);
});

test('an empty statement and one without a count have a result', async () => {
  const client = await connect();
  expect(await queryAs(client, '', 'a')).toMatchObject({ rows: [], rowCount: null });
  expect(await queryAs(client, 'create temporary table scratch ()', 'a')).toMatchObject({
    command: 'CREATE',
    rowCount: null,
  });
});
