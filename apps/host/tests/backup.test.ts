import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCli } from '@mortise/cli';
import { currentKnex } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { createTestDatabase } from '@mortise/testing/database';
import pg from 'pg';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { newTenant, signIn } from './people.ts';

const app = await testApp(import.meta.dirname, { environment: { MORTISE_ROLE: 'web' } });
const directory = mkdtempSync(join(tmpdir(), 'mortise-backup-'));
chmodSync(directory, 0o755);
afterAll(() => rmSync(directory, { recursive: true }));
const file = join(directory, 'first.backup');
const SECRET = {
  MORTISE_SECRET: 'a secret that serves only these tests',
  MORTISE_DATA_DIR: directory,
};
const mortise = (environment, ...args) =>
  runCli(args, {
    cwd: import.meta.dirname,
    print: () => {},
    readEnvironment: () => ({ ...SECRET, ...environment }),
  });

async function emptyDatabase() {
  const { url, drop } = await createTestDatabase([]);
  onTestFinished(drop);
  return { DATABASE_URL: url };
}

const tables = app.modules.flatMap((module) => module.tables).map(({ table }) => table);

async function contentOf(connectionString) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  await client.query(`set mortise.all_tenants = on`);
  const content = {};
  for (const name of [
    ...tables.map(({ schema, name }) => `"${schema}"."${name}"`),
    'background_jobs_queue.job',
  ])
    content[name] = (await client.query(`select t::text from ${name} t order by 1`)).rows;
  await client.end();
  return content;
}

test('every row of every tenant goes into the embedded database, and from there to an outside server', async () => {
  const { member, slug } = await newTenant(app, await signIn(app, 'admin@example.com'), ['*']);
  await member.post('/api/orders', { customerEmail: 'buyer@example.com', total: '12345678.91' });
  await member.post('/api/files/folders', { name: 'Tab\t"quote" \\ ? 🪚 NULL' });
  for (const table of tables.filter((each) => each.isTenantOwned))
    await app.insertSample(table.fullName, slug);
  await app.run(() => currentKnex().raw(`update orders."order" set lines = 'null'`), slug);
  const before = await contentOf(app.database.url);
  expect(before['background_jobs_queue.job']).toHaveLength(1);

  await mortise({ DATABASE_URL: app.database.url }, 'backup', file);
  expect(await mortise({}, 'restore', file)).toBe(0);
  await mortise({}, 'backup', `${file}2`);
  const outside = await emptyDatabase();
  expect(await mortise(outside, 'restore', `${file}2`)).toBe(0);
  expect(await contentOf(outside.DATABASE_URL)).toEqual(before);
});

test('nothing is overwritten, and a damaged file is refused before anything is written', async () => {
  const [used, empty] = [{ DATABASE_URL: app.database.url }, await emptyDatabase()];
  await expect(mortise(used, 'backup', file)).rejects.toThrow('exists already');
  await expect(mortise(used, 'restore', file)).rejects.toThrow('in use already');
  for (const bytes of [readFileSync(file).subarray(0, -20), 'plain text', '']) {
    writeFileSync(`${file}3`, bytes);
    await expect(mortise(empty, 'restore', `${file}3`)).rejects.toThrow(/backup/);
  }
  await expect(mortise(empty, 'backup', `${file}4`)).rejects.toThrow('holds nothing');
});
