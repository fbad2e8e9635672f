import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  Audited,
  column,
  compose,
  Database,
  defineTable,
  MultiTenant,
  SoftDeletes,
  unitOfWork,
  Versioned,
} from '@mortise/db';
import { Migrator, migrationFileName, planMigration } from '@mortise/db/tooling';
import { createTestDatabase } from '@mortise/testing/database';
import * as fc from 'fast-check';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { introspect } from '../src/migrations/introspect.ts';
import { withPlainKnex } from '../src/migrations/plain-connection.ts';
import { sql } from './support/shop.ts';

const work = {};
beforeEach(async () => {
  Object.assign(work, {
    root: mkdtempSync(join(tmpdir(), 'migrations-')),
    server: await createTestDatabase(),
    scratch: await createTestDatabase(),
  });
});
afterEach(async () => {
  rmSync(work.root, { recursive: true });
  await Promise.all([work.server.drop(), work.scratch.drop()]);
});

function source(module) {
  const directory = join(work.root, module);
  mkdirSync(directory, { recursive: true });
  return { module, directory };
}
const migrator = (...modules) =>
  new Migrator(new Database({ url: work.server.url }), modules.map(source));
const plan = (module, models, renames) =>
  planMigration({
    ...source(module),
    tables: models.map((model) => model.table),
    scratchUrl: work.scratch.url,
    renames,
  });
const peek = (text) => sql(work.server.superuserUrl, text);

function write(module, code) {
  const { directory } = source(module);
  writeFileSync(join(directory, migrationFileName(directory, 'change')), code);
}

async function generate(module, models, renames) {
  const result = await plan(module, models, renames);
  if (result.source) write(module, result.source);
  await migrator(module).up();
  return result;
}

const note = (schema, columns, ...mixins) =>
  compose(defineTable(schema, 'note', columns), ...mixins);
const byHand = (statement) =>
  `export const up = (knex) => knex.raw(${JSON.stringify(statement)}); export const down = () => {};`;

test('for random model changes, a second run finds nothing and down restores the schema', async () => {
  const kinds = [
    () => column.string(20).default(`a'b?\\ \`\${x}\`\n`),
    () => column.string(30),
    () => column.text(),
    () => column.integer().default(-1),
    () => column.bigint().default('5'),
    () => column.decimal(8, 3).default('1.5'),
    () => column.boolean().default(false),
    () => column.enum(['a', "b'?"]).default('a'),
    () => column.enum(['a', 'c']),
    () => column.date().default('2020-01-01'),
    () => column.timestamp().defaultNow(),
    () => column.uuid(),
    () => column.json().default({ a: ['?'] }),
    () => column.reference('user'),
  ];
  const field = fc.record({
    kind: fc.nat(kinds.length - 1),
    modifiers: fc.subarray(['nullable', 'indexed', 'unique']),
  });
  const table = fc.record({
    fields: fc.dictionary(fc.constantFrom('order', 'dueOn', `a${'VeryLong'.repeat(6)}`), field),
    mixins: fc.subarray([Audited, SoftDeletes, Versioned]),
  });
  const schema = fc.record({
    tenant: fc.boolean(),
    tables: fc.record({ user: table, line_item: table }, { requiredKeys: ['user'] }),
  });
  const modelsOf = (module, { tenant, tables }) =>
    Object.entries(tables).map(([name, { fields, mixins }]) => {
      const columns = Object.entries(fields).map(([key, { kind, modifiers }]) => [
        key,
        modifiers.reduce((c, m) => c[m](), kinds[kind]()),
      ]);
      const indexes = columns.length > 1 ? [columns.map(([key]) => key)] : [];
      return compose(
        defineTable(module, name, Object.fromEntries(columns), { indexes }),
        ...mixins,
        ...(tenant ? [MultiTenant] : []),
      );
    });

  let run = 0;
  const property = fc.asyncProperty(schema, schema, async (first, second) => {
    const module = `random${run++}`;
    const shape = () => withPlainKnex(work.server.url, (knex) => introspect(knex, module));
    await generate(module, modelsOf(module, first));
    const before = await shape();
    const changed = await generate(module, modelsOf(module, second));
    expect((await plan(module, modelsOf(module, second))).source).toBeUndefined();
    if (changed.source) await migrator(module).down(module);
    expect(await shape()).toEqual(before);
    await migrator(module).down(module, 'base');
    expect((await shape()).size).toBe(0);
  });
  await fc.assert(property, { seed: 11, numRuns: 20, endOnFailure: true });
});

test('a likely rename is flagged, and keeps its data when confirmed', async () => {
  await generate('desk', [note('desk', { title: column.text().unique() })]);
  await peek(`insert into desk.note values (gen_random_uuid(), 'kept')`);
  const renamed = [note('desk', { mainTitle: column.text().unique() })];
  const guess = await plan('desk', renamed);
  expect(guess.likelyRenames).toEqual(['note.title=main_title']);
  expect(guess.source).toContain('// DESTRUCTIVE: drops note.title');

  expect((await generate('desk', renamed, guess.likelyRenames)).risks).toEqual([]);
  expect(await peek('select main_title from desk.note')).toEqual([{ main_title: 'kept' }]);
  await migrator('desk').down('desk');
  expect(await peek('select title from desk.note')).toEqual([{ title: 'kept' }]);
});

test('a shorter column is flagged, and refuses rather than cuts', async () => {
  await generate('desk', [note('desk', { title: column.string(5) })]);
  await peek(`insert into desk.note values (gen_random_uuid(), 'whole')`);
  expect((await plan('desk', [note('desk', { title: column.string(9) })])).risks).toEqual([]);
  const shorter = [note('desk', { title: column.string(2) })];
  expect((await plan('desk', shorter)).risks).toMatchObject([{ losesData: true }]);
  await expect(generate('desk', shorter)).rejects.toThrow(/changed nothing.*too long/s);
});

test('mixins can be added to a table with rows, and a backfill then reaches them', async () => {
  await generate('desk', [note('desk', { title: column.text() })]);
  await peek(`insert into desk.note values (gen_random_uuid(), 'old')`);
  await generate('desk', [
    note('desk', { title: column.text() }, Audited, SoftDeletes, MultiTenant, Versioned),
  ]);
  write('desk', byHand(`update desk.note set title = 'filled'`));
  await migrator('desk').up();
  expect(await peek('select title, tenant_id, version from desk.note')).toEqual([
    { title: 'filled', tenant_id: 'default', version: 1 },
  ]);
});

test('generating and undoing leave other modules and custom objects alone', async () => {
  const [desk, shelf] = [note('desk', {}), note('shelf', {})];
  await generate('desk', [desk]);
  write('desk', byHand('create index custom_by_id on desk.note (id)'));
  expect((await generate('shelf', [shelf])).source).not.toContain('desk');
  expect((await generate('desk', [desk])).source).toBeUndefined();
  expect(await migrator('desk', 'shelf').down('desk', 'base')).toHaveLength(2);
  expect(await peek(`select schemaname from pg_tables where tablename = 'note'`)).toEqual([
    { schemaname: 'shelf' },
  ]);
});

test('hosts that start together on an empty database migrate once', async () => {
  write('desk', byHand('create table desk.note (id int)'));
  write('desk', byHand('insert into desk.note values (1)'));
  const runs = await Promise.all(Array.from({ length: 5 }, () => migrator('desk').up()));
  expect(runs.flat()).toHaveLength(2);
  expect(await peek('select id from desk.note')).toEqual([{ id: 1 }]);
});

test('a migration compiled to JavaScript is the same migration', async () => {
  write('desk', byHand('create table desk.note (id int)'));
  await migrator('desk').up();
  const file = join(source('desk').directory, readdirSync(source('desk').directory)[0]);
  renameSync(file, file.replace(/ts$/, 'js'));
  writeFileSync(file.replace(/ts$/, 'd.ts'), '');
  expect(await migrator('desk').status()).toMatchObject([
    { applied: [expect.any(String)], pending: [] },
  ]);
});

test('a module with its own connection keeps its tables there, and rolls back with the rest', async () => {
  const own = await createTestDatabase();
  const db = new Database({ url: work.server.url, schemaUrls: { shelf: own.url } });
  onTestFinished(() => db.close().then(own.drop));
  const [Desk, Shelf] = [note('desk', {}), note('shelf', {})];
  write('desk', (await plan('desk', [Desk])).source);
  write('shelf', (await plan('shelf', [Shelf])).source);
  await new Migrator(db, ['desk', 'shelf'].map(source)).up();

  const both = () => Promise.all([Desk.query().insert({}), Shelf.query().insert({})]);
  await db.run(() => unitOfWork(both));
  await expect(
    db.run(() => unitOfWork(() => both().then(() => Promise.reject(new Error('undo'))))),
  ).rejects.toThrow('undo');
  expect(await sql(own.url, 'select from shelf.note')).toHaveLength(1);
  expect(await peek(`select schemaname from pg_tables where tablename = 'note'`)).toEqual([
    { schemaname: 'desk' },
  ]);
});
