import { spawn, spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { currentKnex, Database, unitOfWork, withTenant } from '@mortise/db';
import { freePort } from '@mortise/testing/host';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Order, sql, useDatabase } from './support/shop.ts';

const env = { PATH: `${process.env.PATH}:/usr/sbin` };
const isInstalled = spawnSync('pgbouncer', ['--version'], { env }).status === 0;
const shop = useDatabase();

async function startPgBouncer(target) {
  const port = await freePort();
  const directory = mkdtempSync(join(tmpdir(), 'pgbouncer-'));
  chmodSync(directory, 0o755);
  const config = [
    '[databases]',
    `* = host=${target.hostname} port=${target.port} user=${target.username} password=${target.password}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    'default_pool_size = 2',
  ];
  writeFileSync(join(directory, 'config.ini'), config.join('\n'));
  const user = process.getuid() === 0 ? ['-u', 'nobody'] : [];
  const child = spawn('pgbouncer', [...user, join(directory, 'config.ini')], {
    env,
    stdio: 'ignore',
  });
  onTestFinished(() => {
    child.kill('SIGQUIT');
    rmSync(directory, { recursive: true });
  });
  const url = Object.assign(new URL(target), { hostname: '127.0.0.1', port }).href;
  await vi.waitFor(() => sql(url, 'select 1'), 30_000);
  return url;
}

test.runIf(isInstalled)(
  'raw SQL stays in its tenant behind PgBouncer in transaction mode',
  async () => {
    const db = new Database({ url: await startPgBouncer(new URL(shop.server.url)), poolSize: 10 });
    const tenants = Array.from({ length: 10 }, (_, n) => `tenant ${n}`);
    const work = (tenant) => async () => {
      for (let round = 1; round <= 15; round++) {
        await unitOfWork(() => Order.query().insert({ note: tenant }));
        const { rows } = await currentKnex().raw('select note from shop.order');
        expect(rows).toEqual(Array(round).fill({ note: tenant }));
      }
    };
    await Promise.all(
      tenants.map((tenant) => db.run(() => withTenant(tenant, work(tenant)))),
    ).finally(() => db.close());
  },
);
