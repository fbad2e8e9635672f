import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { connectionOptions } from '../../driver/connecting/connection-options.ts';
import { Cluster, isRunning } from './cluster.ts';

export interface PostgresServer {
  /** Connects as a role that row-level security confines. */
  readonly url: string;
  readonly superuserUrl: string;
  stop(): Promise<void>;
}

/**
 * Starts the server that stores its data in `dataDir`. If another running process started it,
 * this one shares it and leaves it running; if that process was killed, this one takes over.
 */
export async function startEmbeddedPostgres(
  dataDir: string,
  settings: readonly string[] = [],
): Promise<PostgresServer> {
  const cluster = new Cluster(resolve(dataDir, 'postgres'));
  const ownerFile = join(cluster.home, 'owner.pid');
  const owner = existsSync(ownerFile) ? Number(readFileSync(ownerFile, 'utf8')) : 0;
  const isShared = isRunning(owner) && (await cluster.acceptsConnections());
  if (!isShared) {
    writeFileSync(ownerFile, String(process.pid));
    await cluster.start(settings);
    await createAppDatabase(cluster);
  }
  return {
    url: cluster.url('mortise'),
    superuserUrl: cluster.url('postgres'),
    stop: async () => {
      if (isShared) return;
      await cluster.stop();
      rmSync(ownerFile, { force: true });
    },
  };
}

/** A fast, temporary server whose data is deleted when it stops. */
export async function startScratchPostgres(): Promise<PostgresServer> {
  const directory = mkdtempSync(join(tmpdir(), 'mortise-postgres-'));
  chmodSync(directory, 0o755);
  const settings = ['fsync=off', 'full_page_writes=off', 'max_connections=300'];
  const server = await startEmbeddedPostgres(directory, settings);
  return {
    ...server,
    stop: async () => {
      await server.stop();
      const { home } = new Cluster(join(directory, 'postgres'));
      for (const path of [home, directory]) rmSync(path, { recursive: true, force: true });
    },
  };
}

async function createAppDatabase(cluster: Cluster): Promise<void> {
  const client = new pg.Client(connectionOptions(cluster.url('postgres')));
  await client.connect();
  try {
    const lacks = async (query: string) => (await client.query(query)).rowCount === 0;
    if (await lacks(`select from pg_roles where rolname = 'mortise'`)) {
      await client.query(`create role mortise login password '${cluster.password('mortise')}'`);
    }
    if (await lacks(`select from pg_database where datname = 'mortise'`)) {
      await client.query('create database mortise owner mortise');
    }
  } finally {
    await client.end();
  }
}
