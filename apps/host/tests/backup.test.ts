import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCli } from '@mortise/cli';
import { currentKnex } from '@mortise/db';
import { writeBackup } from '@mortise/db/tooling';
import { startTestApp, testApp } from '@mortise/testing';
import { createTestDatabase } from '@mortise/testing/database';
import pg from 'pg';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { newTenant, signIn } from './people.ts';
import { hasSystemPostgres, startSystemPostgres } from './system-postgres.ts';

const app = await testApp(import.meta.dirname, { environment: { MORTISE_ROLE: 'web' } });
const directory = mkdtempSync(join(tmpdir(), 'mortise-backup-'));
chmodSync(directory, 0o755);
afterAll(() => rmSync(directory, { recursive: true }));
const file = join(directory, 'first.backup');
const SECRET = {
  MORTISE_SECRET: 'a secret that serves only these tests',
  MORTISE_DATA_DIR: directory,
};
const printed = [];
const mortise = (environment, ...args) =>
  runCli(args, {
    cwd: import.meta.dirname,
    print: (text) => printed.push(text),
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

test('every row of every tenant goes into the embedded database, and from there to an external server', async () => {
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
  const external = await emptyDatabase();
  expect(await mortise(external, 'restore', `${file}2`)).toBe(0);
  expect(await contentOf(external.DATABASE_URL)).toEqual(before);
});

test('nothing is overwritten, and a damaged file is refused before anything is written', async () => {
  const used = { DATABASE_URL: app.database.url };
  const empty = await emptyDatabase();
  await expect(mortise(used, 'backup', file)).rejects.toThrow('exists already');
  await expect(mortise(used, 'restore', file)).rejects.toThrow('in use already');
  for (const bytes of [readFileSync(file).subarray(0, -20), 'plain text', '']) {
    writeFileSync(`${file}3`, bytes);
    await expect(mortise(empty, 'restore', `${file}3`)).rejects.toThrow(/backup/);
  }
  await expect(mortise(empty, 'backup', `${file}4`)).rejects.toThrow('holds nothing');
});

async function sql(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

const createAuthSchema = (name) =>
  `create schema auth; create table auth.users (id serial, name text); insert into auth.users (name) values ('${name}')`;

test("another program's schema is neither read nor replaced", async () => {
  const source = await createTestDatabase();
  onTestFinished(source.drop);
  const environment = { DATABASE_URL: source.url };
  await mortise(environment, 'migrate');
  await sql(
    source.superuserUrl,
    `${createAuthSchema('at the source')}; select setval('auth.users_id_seq', 50)`,
  );
  await mortise(environment, 'backup', `${file}-own`);
  expect(printed).toContainEqual(expect.stringContaining('left out: auth.'));
  // A backup by 0.1.0 includes such schemas.
  await writeBackup(source.superuserUrl, `${file}-all`, { schemas: ['auth'] });

  for (const [backup, status] of [
    ['own', 0],
    ['all', 1],
  ]) {
    const target = await emptyDatabase();
    await sql(target.DATABASE_URL, createAuthSchema('at the target'));
    expect(await mortise(target, 'restore', `${file}-${backup}`)).toBe(status);
    expect(
      await sql(target.DATABASE_URL, `select name, nextval('auth.users_id_seq') from auth.users`),
    ).toEqual([{ name: 'at the target', nextval: '2' }]);
  }
});

test('--files copies the uploads to a new data directory', async () => {
  const environmentIn = async (name) => ({
    ...(await emptyDatabase()),
    MORTISE_ROLE: 'web',
    MORTISE_DATA_DIR: join(directory, name),
  });
  const source = await environmentIn('source');
  const target = await environmentIn('target');
  const content = randomBytes(600_000).toString('hex');
  const first = await startTestApp(import.meta.dirname, { environment: { ...SECRET, ...source } });
  const form = new FormData();
  form.set('file', new File([content], 'large.txt'));
  const { id } = (await first.admin().post('/api/files', form)).body;
  await first.stop();

  await mortise(source, 'backup', `${file}-rows`);
  expect(printed).toContainEqual(expect.stringContaining('add --files'));
  const inCloud = { MORTISE_S3_BUCKET: 'bucket' };
  await expect(
    mortise({ ...source, ...inCloud }, 'backup', `${file}-files`, '--files'),
  ).rejects.toThrow('S3');
  await mortise(source, 'backup', `${file}-files`, '--files');
  expect(await mortise(target, 'restore', `${file}-files`)).toBe(0);

  const second = await startTestApp(import.meta.dirname, { environment: { ...SECRET, ...target } });
  const download = await second
    .admin()
    .get(`/api/files/${id}/content`)
    .finally(() => second.stop());
  expect(download.body === content).toBe(true);
});

test.runIf(hasSystemPostgres())(
  "the docs' pg_dump and pg_restore commands include every tenant's rows",
  async () => {
    const server = await startSystemPostgres();
    const source = await server.createDatabase('source');
    const target = await server.createDatabase('target');
    const environment = { ...SECRET, DATABASE_URL: source, MORTISE_ROLE: 'web' };
    const shop = await startTestApp(import.meta.dirname, { environment });
    for (const tenant of ['north', 'south']) await shop.insertSample('orders.order', tenant);
    await shop.stop();

    const guide = readFileSync(join(import.meta.dirname, '../../../docs/backups.md'), 'utf8');
    const [, commands] = /```sh\n(PGOPTIONS.*?)```/s.exec(guide);
    const variables = { PATH: server.path, DATABASE_URL: source, NEW_DATABASE_URL: target };
    execFileSync('sh', ['-ec', commands], { cwd: directory, env: variables });

    const restored = await contentOf(target);
    expect(restored['"orders"."order"']).toHaveLength(2);
    expect(restored).toEqual(await contentOf(source));
    expect(await sql(target, 'select from orders.order')).toEqual([]);
  },
);
