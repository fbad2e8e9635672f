import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Audited,
  column,
  Database,
  MultiTenant,
  SoftDeletes,
  unitOfWork,
  Versioned,
} from '@mortise/db';
import { Migrator } from '@mortise/db/tooling';
import { createTestDatabase } from '@mortise/testing/database';
import { expect, onTestFinished, test } from 'vitest';
import {
  byHand,
  generate,
  migrator,
  note,
  peek,
  plan,
  source,
  useMigrationFolders,
  work,
  write,
} from './support/migrating.ts';
import { sql } from './support/shop.ts';

useMigrationFolders();

test('a likely rename is flagged, and keeps its data when confirmed', async () => {
  await generate('desk', [note('desk', { title: column.text().unique() })]);
  await peek(`insert into desk.note values (gen_random_uuid(), 'kept')`);
  const renamed = [note('desk', { mainTitle: column.text().unique() })];
  const guess = await plan('desk', renamed);
  expect(guess.likelyRenames).toEqual(['note.title=main_title']);
  expect(guess.source).toContain('// DESTRUCTIVE: drops note.title');

  expect((await generate('desk', renamed, { renames: guess.likelyRenames })).risks).toEqual([]);
  expect(await peek('select main_title from desk.note')).toEqual([{ main_title: 'kept' }]);
  await migrator('desk').down('desk');
  expect(await peek('select title from desk.note')).toEqual([{ title: 'kept' }]);
});

test('a shorter column is flagged, and refuses rather than truncates', async () => {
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
  const desk = note('desk', {});
  const shelf = note('shelf', {});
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
  const Desk = note('desk', {});
  const Shelf = note('shelf', {});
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
