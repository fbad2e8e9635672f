import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Database } from '@mortise/db';
import { Migrator } from '@mortise/db/tooling';
import { createTestDatabase } from '@mortise/testing/database';
import { logger } from '@nx/devkit';
import { FsTree } from 'nx/src/generators/tree';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import generateField from '../src/generators/field.ts';

const ROOT = join(import.meta.dirname, '../../..');
const CONTRACTS = 'modules/orders/src/contracts.ts';
const MODEL = 'modules/orders/src/models/order.ts';

const tree = new FsTree(ROOT, false);
const edit = (file, before, after) =>
  tree.write(file, tree.read(file, 'utf8').replace(before, after));
edit(CONTRACTS, 'export const OrderOut = z.object({', 'export const OrderOut = Base.extend({');
edit(MODEL, '.default([]),', '.default([]), // Mine.');

const warn = vi.spyOn(logger, 'warn').mockImplementation(() => {});
await generateField(tree, {
  module: 'orders',
  fields: 'number:sequence,priority:integer:default(3)',
});
const warnings = warn.mock.calls.flat();
warn.mockRestore();
const migration = tree.listChanges().find(({ path }) => path.includes('/migrations/'));

test('code of the expected shape is edited, and a comment stays in its place', () => {
  expect(tree.read(MODEL, 'utf8')).toContain('// Mine.\n  number: column.sequence(),');
  expect(tree.read(CONTRACTS, 'utf8')).toContain('.partial({ status: true, priority: true })');
});

test('the list gets the columns, and the migration their indexes beside those that it has', () => {
  expect(tree.read('modules/orders/src/order-list.ts', 'utf8')).toContain(
    'number: { sort: true, filter: true, search: true },',
  );
  expect(tree.read('modules/orders/src/order-service.ts', 'utf8')).not.toContain('sortable');
  const [up] = String(migration.content).split('function down');
  expect(up).toContain('create index "order_priority_list"');
  expect(up).toContain("addWordIndex(knex, 'orders.order', ['customer_email', 'number'])");
  expect(up).not.toContain('drop index');
});

test('other code is left alone, and named with what to add', () => {
  expect(tree.read(CONTRACTS, 'utf8')).not.toContain('number: z.int()');
  expect(warnings).toContainEqual(
    expect.stringMatching(/^Edit modules\/orders\/src\/contracts.ts by hand.*number: z.int\(\)/s),
  );
});

test('nothing reaches the disk before Nx writes the changes, which a dry run does not', () => {
  expect(existsSync(join(ROOT, migration.path))).toBe(false);
});

test("the migration numbers each tenant's rows in the order of their ids, and fills the default", async () => {
  const module = mkdtempSync(join(tmpdir(), 'migrations-'));
  const directory = join(module, 'migrations');
  cpSync(join(ROOT, 'modules/orders/src/migrations'), directory, { recursive: true });
  // Migrations import from @mortise/db.
  symlinkSync(join(ROOT, 'node_modules'), join(module, 'node_modules'));
  const sources = [{ module: 'orders', directory }];
  const database = await createTestDatabase(sources);
  const superuser = new pg.Client(database.superuserUrl);
  await superuser.connect();
  onTestFinished(async () => {
    await superuser.end();
    await database.drop();
    rmSync(module, { recursive: true });
  });
  await superuser.query(`
    insert into orders.order (id, tenant_id, customer_email, total)
    select lpad(id, 32, '0')::uuid, tenant, id, 1
    from (values ('3', 'acme'), ('2', 'other'), ('1', 'acme')) as given (id, tenant)`);

  writeFileSync(join(directory, basename(migration.path)), migration.content);
  await new Migrator(new Database({ url: database.url }), sources).up();

  const { rows } = await superuser.query(
    'select tenant_id, number, priority from orders.order order by id',
  );
  expect(rows).toEqual([
    { tenant_id: 'acme', number: 1, priority: 3 },
    { tenant_id: 'other', number: 1, priority: 3 },
    { tenant_id: 'acme', number: 2, priority: 3 },
  ]);
});
