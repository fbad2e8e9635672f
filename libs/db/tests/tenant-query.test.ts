import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { queryAsTenant } from '../src/connection/tenant-query.ts';
import { useDatabase } from './support/shop.ts';

const shop = useDatabase();
const tenant = { text: `select current_setting('mortise.tenant', true) as tenant` };

async function connect() {
  const client = new pg.Client(shop.server.url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

test('the tenant and the statement share one round trip, and the tenant is gone after it', async () => {
  const client = await connect();
  const sync = vi.spyOn(client.connection, 'sync');
  const result = await queryAsTenant(client, tenant, { tenantId: "o'brien" });
  expect(result).toMatchObject({ command: 'SELECT', rowCount: 1, rows: [{ tenant: "o'brien" }] });
  expect(sync).toHaveBeenCalledOnce();
  expect((await client.query(tenant.text)).rows).toEqual([{ tenant: '' }]);
});

test('the connection works after a failed statement', async () => {
  const client = await connect();
  await expect(queryAsTenant(client, { text: 'not sql' }, { tenantId: 'a' })).rejects.toThrow(
    'syntax',
  );
  expect((await queryAsTenant(client, tenant, { tenantId: 'b' })).rows).toEqual([{ tenant: 'b' }]);
});
