import { behindPgBouncer, hasPgBouncer } from '@mortise/testing/pgbouncer';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startCluster } from './cluster.ts';
import { expectNothingLost, startTraffic } from './traffic.ts';

const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 1);

async function underLoad(cluster, url) {
  const hosts = [cluster.addHost(url), cluster.addHost(url)];
  await Promise.all(hosts.map((host) => host.start()));
  const traffic = await startTraffic(hosts);
  onTestFinished(traffic.stop);
  await traffic.waitForSuccesses();
  return { hosts, traffic };
}

const waitingForLocks = async ({ sql }) =>
  (await sql(`select from pg_stat_activity where wait_event_type = 'Lock'`)).length;

const FAULTS = {
  async killHost({ hosts: [killed, other], traffic }) {
    await killed.stop('SIGKILL');
    await traffic.waitForSuccesses([other]);
    await killed.start();
  },
  async restartPostgres({ cluster, hosts, traffic }) {
    await cluster.postgres.stop();
    for (const host of hosts) expect(await traffic.statusOn(host)).toBe(503);
    await cluster.startPostgres();
  },
  cutConnections: ({ cluster }) =>
    cluster.sql(`select pg_terminate_backend(pid) from pg_stat_activity where usename = 'mortise'`),
  async exhaustPools({ cluster }) {
    const client = await cluster.connect();
    await client.query('begin; lock table orders."order"');
    await vi.waitUntil(async () => (await waitingForLocks(cluster)) >= 8, {
      timeout: 60_000,
      interval: 200,
    });
    await client.end();
  },
  async rollingRestart({ hosts }) {
    for (const host of hosts) {
      await host.stop('SIGTERM');
      await host.start();
    }
  },
};

test('two hosts lose no write and leak no tenant data under each injected fault', {
  timeout: 400_000 * ROUNDS,
}, async () => {
  const cluster = await startCluster();
  const { hosts, traffic } = await underLoad(cluster);
  for (let round = 0; round < ROUNDS; round++) {
    for (const fault of Object.values(FAULTS)) {
      await fault({ cluster, hosts, traffic });
      await traffic.waitForSuccesses();
    }
  }
  await traffic.stop();
  await expectNothingLost(cluster, traffic);
});

test.runIf(hasPgBouncer())(
  'the same load loses no write behind PgBouncer',
  { timeout: 300_000 },
  async () => {
    const cluster = await startCluster();
    const { traffic } = await underLoad(cluster, await behindPgBouncer(cluster.postgres.url, 12));
    for (let round = 0; round < 3 * ROUNDS; round++) await traffic.waitForSuccesses();
    await traffic.stop();
    await expectNothingLost(cluster, traffic);
  },
);

test('a host that is killed during a migration leaves no part of it, and the next start completes it', async () => {
  const cluster = await startCluster();
  // The migration creates its table, and then waits at its index.
  await cluster.sql(`
    create function stall() returns event_trigger language plpgsql as $$
    begin if current_query() like '%order_customer_email_idx%' then perform pg_advisory_xact_lock(1); end if; end $$;
    create event trigger stall on ddl_command_start execute function stall()`);
  const holder = await cluster.connect();
  await holder.query('select pg_advisory_lock(1)');
  const host = cluster.addHost();
  const killed = expect(host.start()).rejects.toThrow('did not start');
  await vi.waitUntil(() => waitingForLocks(cluster), { timeout: 60_000, interval: 200 });
  await host.stop('SIGKILL');
  await Promise.all([killed, holder.end()]);
  const tables = () => cluster.sql(`select tablename from pg_tables where schemaname = 'orders'`);
  expect(await tables()).toEqual([]);
  await host.start();
  expect(await tables()).toContainEqual({ tablename: 'order' });
  expect((await fetch(`${host.url}/health/ready`)).status).toBe(200);
});
