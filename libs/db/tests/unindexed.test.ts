import {
  belongsTo,
  column,
  compose,
  defineTable,
  MultiTenant,
  manyToMany,
  Repository,
  SoftDeletes,
} from '@mortise/db';
import { findUnindexed } from '@mortise/db/tooling';
import { expect, test } from 'vitest';
import { byHand, generate, plan, useMigrationFolders, write } from './support/migrating.ts';

useMigrationFolders();

const list = ({ table }, listing) =>
  table.listings.push({ sortable: [], filterable: [], searchable: [], ...listing });
async function causesOf(module, models) {
  const { indexes } = await plan(module, models);
  const found = models.flatMap(({ table }) => findUnindexed(table, indexes));
  return Object.fromEntries(found.map(({ key, cause }) => [key, cause]));
}

test("a list's sorts and filters are served once its migration is written, unless too long", async () => {
  const Tag = compose(defineTable('listed', 'tag', { name: column.string() }), MultiTenant);
  const fields = {
    title: column.string(),
    total: column.decimal(20, 2),
    isDone: column.boolean(),
    body: column.text(),
    extra: column.json(),
    short: column.text(),
    rare: column.text(),
    mainTag: belongsTo(() => Tag),
    tags: manyToMany(() => Tag),
  };
  const Note = compose(defineTable('listed', 'note', fields), MultiTenant, SoftDeletes);
  await generate('listed', [Tag, Note]);
  list(Note, {
    sortable: ['id', 'title', 'total', 'isDone', 'body', 'short', 'rare'],
    filterable: ['extra', 'mainTag', 'tags'],
    indexed: { short: true, rare: false },
  });
  const tooLong = { body: 'too-long', extra: 'too-long' };
  expect(await causesOf('listed', [Tag, Note])).toEqual({
    ...tooLong,
    title: 'not-migrated',
    total: 'not-migrated',
    isDone: 'not-migrated',
    short: 'not-migrated',
  });
  await generate('listed', [Tag, Note]);
  expect(await causesOf('listed', [Tag, Note])).toEqual(tooLong);
});

test('a hand-written index counts if PostgreSQL can read the rows from it in order', async () => {
  const ICU = 'collate "und-x-icu"';
  const serving = {
    plain: [column.string(), `(tenant_id, plain ${ICU})`],
    live: [column.integer(), '(tenant_id, live) where not is_deleted'],
    backward: [column.integer(), '(tenant_id, backward desc)'],
    flag: [column.boolean(), '(tenant_id, flag, id)'],
  };
  const useless = {
    uncollated: [column.string(), '(tenant_id, uncollated)'],
    untenanted: [column.integer(), '(untenanted)'],
    second: [column.integer(), '(tenant_id, live, second)'],
    included: [column.integer(), '(tenant_id) include (included)'],
    partial: [column.integer(), '(tenant_id, partial) where partial > 0'],
    lowered: [column.string(), `(tenant_id, lower(lowered) ${ICU})`],
    pattern: [column.string(), `(tenant_id, pattern ${ICU} text_pattern_ops)`],
    nulls: [column.integer(), '(tenant_id, "nulls" nulls first)'],
    ranged: [column.integer(), 'using brin (tenant_id, ranged)'],
    tied: [column.boolean(), '(tenant_id, tied)'],
  };
  const cases = Object.entries({ ...serving, ...useless });
  const fields = Object.fromEntries(cases.map(([field, [type]]) => [field, type]));
  const Note = compose(defineTable('tuned', 'note', fields), MultiTenant, SoftDeletes);
  await generate('tuned', [Note]);
  const statements = cases.map(
    ([field, [, index]]) => `create index custom_${field} on tuned.note ${index}`,
  );
  write('tuned', byHand(statements.join(';')));
  new Repository(Note, { sortable: Object.keys(fields) });
  expect(await causesOf('tuned', [Note])).toEqual(
    Object.fromEntries(Object.keys(useless).map((field) => [field, 'undeclared'])),
  );
});

test('an existing table is served by the index that its finding names', async () => {
  const options = { existing: { id: 'integer' }, global: true };
  const Customer = defineTable('public', 'old_customer', { fullName: column.text() }, options);
  list(Customer, { filterable: ['fullName'] });
  const [finding] = findUnindexed(Customer.table, []);
  expect(finding).toMatchObject({ key: 'fullName', use: 'filter', cause: 'existing' });
  const createTable = 'create table public.old_customer (id int, full_name text)';
  write('legacy', byHand(`${createTable}; create index on ${finding.target}`));
  expect(await causesOf('legacy', [Customer])).toEqual({});
});
