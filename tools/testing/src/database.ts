import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Database } from '@mortise/db';
import { type MigrationSource, Migrator } from '@mortise/db/tooling';
import pg from 'pg';

const ROLE = 'mortise_test';

/** A PostgreSQL database that was created for one test or test file. */
export interface TestDatabase {
  /** The connection URL of a role to which row-level security applies. */
  readonly url: string;
  /** The connection URL of a superuser, who bypasses row-level security. */
  readonly superuserUrl: string;
  /** Deletes the database, and closes any connections to it. */
  drop(): Promise<void>;
}

/** Creates a database by cloning a template to which `migrations` were applied once. */
export async function createTestDatabase(
  migrations: readonly MigrationSource[] = [],
): Promise<TestDatabase> {
  const name = `mortise_test_${randomBytes(6).toString('hex')}`;
  await asSuperuser(async (server) => {
    await server.query('select pg_advisory_lock(hashtext($1))', [ROLE]);
    const template = await ensureTemplate(server, migrations);
    await server.query(`create database ${name} template ${template} owner ${ROLE}`);
  });
  return {
    url: urlOf(name, ROLE),
    superuserUrl: urlOf(name),
    drop: () =>
      asSuperuser((server) => server.query(`drop database if exists ${name} with (force)`)),
  };
}

async function ensureTemplate(
  server: pg.Client,
  migrations: readonly MigrationSource[],
): Promise<string> {
  const name = `mortise_template_${fingerprint(migrations)}`;
  if ((await server.query('select from pg_database where datname = $1', [name])).rowCount)
    return name;
  if (!(await server.query('select from pg_roles where rolname = $1', [ROLE])).rowCount) {
    await server.query(`create role ${ROLE} login password '${ROLE}'`);
  }
  // Renamed last, so that a failed migration leaves no template behind.
  const partial = `${name}_partial`;
  await server.query(`drop database if exists ${partial} with (force)`);
  await server.query(`create database ${partial} owner ${ROLE}`);
  await new Migrator(new Database({ url: urlOf(partial, ROLE) }), migrations).up();
  await server.query(`alter database ${partial} rename to ${name}`);
  return name;
}

function fingerprint(migrations: readonly MigrationSource[]): string {
  const hash = createHash('sha256');
  for (const { module, directory } of migrations) {
    for (const file of existsSync(directory) ? readdirSync(directory).sort() : []) {
      hash.update(`${module}/${file}`).update(readFileSync(join(directory, file)));
    }
  }
  return hash.digest('hex').slice(0, 16);
}

function urlOf(database?: string, role?: string): string {
  if (!process.env.MORTISE_TEST_DATABASE_URL) {
    throw new Error(
      "No test server is running. Set globalSetup to '@mortise/testing/global-setup'.",
    );
  }
  const url = new URL(process.env.MORTISE_TEST_DATABASE_URL);
  if (database) url.pathname = `/${database}`;
  if (role) Object.assign(url, { username: role, password: role });
  return url.href;
}

async function asSuperuser(work: (server: pg.Client) => Promise<unknown>): Promise<void> {
  const server = new pg.Client(urlOf());
  await server.connect();
  await work(server).finally(() => server.end());
}
