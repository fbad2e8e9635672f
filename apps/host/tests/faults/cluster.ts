import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { freePort, TestHost } from '@mortise/testing/host';
import pg from 'pg';
import { onTestFinished } from 'vitest';

/** Starts a PostgreSQL for one test, on a port that survives restarts. `addHost` adds hosts. */
export async function startCluster() {
  const directory = mkdtempSync(join(tmpdir(), 'mortise-faults-'));
  chmodSync(directory, 0o755);
  const settings = [`port=${await freePort()}`];
  const hosts = [];
  const cluster = {
    postgres: await startEmbeddedPostgres(directory, settings),
    async startPostgres() {
      cluster.postgres = await startEmbeddedPostgres(directory, settings);
    },
    async connect() {
      const client = new pg.Client(
        cluster.postgres.superuserUrl.replace(/postgres$/, 'mortise'),
      ).on('error', () => {});
      await client.connect();
      return client;
    },
    async sql(text) {
      const client = await cluster.connect();
      return (await client.query(text).finally(() => client.end())).rows;
    },
    addHost(DATABASE_URL = cluster.postgres.url, more = {}) {
      const environment = {
        DATABASE_URL,
        MORTISE_MULTI_TENANT: 'true',
        MORTISE_POOL_SIZE: '4',
        MORTISE_SECRET: 'a secret that serves only these tests',
        ...more,
      };
      hosts.push(new TestHost([join(import.meta.dirname, '../../src/main.ts')], environment));
      return hosts.at(-1);
    },
  };
  onTestFinished(async () => {
    await Promise.all(hosts.map((host) => host.remove()));
    await cluster.postgres.stop();
    rmSync(directory, { recursive: true });
  });
  return cluster;
}
