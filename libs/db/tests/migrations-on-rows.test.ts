import {
  column,
  compose,
  Database,
  defineTable,
  MultiTenant,
  SoftDeletes,
  withTenant,
} from '@mortise/db';
import { Migrator } from '@mortise/db/tooling';
import { behindPgBouncer, hasPgBouncer } from '@mortise/testing/pgbouncer';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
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
import { untilBlocked } from './support/waiting.ts';

useMigrationFolders();

const noteWith = (value, ...mixins) => [note('mill', { value }, ...mixins)];
const insert = (value) =>
  peek('insert into mill.note (id, value) values (gen_random_uuid(), $1)', [value]);
const values = async () => (await peek('select value from mill.note')).map(({ value }) => value);
const indexes = async () =>
  Object.fromEntries(
    (
      await peek(`select relname, indisvalid, indexrelid, pg_get_indexdef(indexrelid) as sql
        from pg_index join pg_class on oid = indexrelid where relnamespace = 'mill'::regnamespace`)
    ).map(({ relname, indisvalid, sql }) => [
      relname,
      indisvalid ? sql.replace(/.* USING btree /, '') : 'invalid',
    ]),
  );

test('a table that another refers to is renamed, up and down, with its rows and indexes', async () => {
  const models = (name) => [
    compose(defineTable('mill', name, { title: column.text().unique() }), MultiTenant, SoftDeletes),
    compose(defineTable('mill', 'child', { parentId: column.reference(name) }), MultiTenant),
  ];
  await generate('mill', models('old'));
  await peek(`with parent as (insert into mill.old (id, title, tenant_id) values (gen_random_uuid(), 'kept', 'a') returning id)
    insert into mill.child (id, parent_id, tenant_id) select gen_random_uuid(), id, 'a' from parent`);
  const before = await indexes();
  const joined = (name) =>
    peek(`select title from mill.child join mill.${name} p on p.id = parent_id`);

  const renamed = await generate('mill', models('new'), { renames: ['old=new'] });
  expect(renamed.risks).toEqual([]);
  expect(renamed.source).not.toMatch(/drop|create/);
  expect(await joined('new')).toEqual([{ title: 'kept' }]);
  await expect(peek('delete from mill.new')).rejects.toThrow('foreign key');
  await migrator('mill').down('mill');
  expect(await joined('old')).toEqual([{ title: 'kept' }]);
  expect(await indexes()).toEqual(before);
});

describe('names that would collide', () => {
  const columns = (teamName) => ({ teamName, team: column.string(9), name: column.string(9) });
  const both = () =>
    compose(
      defineTable('mill', 'note', columns(column.string(9).unique()), {
        unique: [['team', 'name']],
      }),
      MultiTenant,
    );
  const earlier = {
    nothing: () => [],
    'the single index': () => [note('mill', columns(column.string(9).unique()), MultiTenant)],
    'the composite index': () => [
      compose(
        defineTable('mill', 'note', columns(column.string(9)), { unique: [['team', 'name']] }),
        MultiTenant,
      ),
    ],
  };

  test.each(Object.entries(earlier))(
    'are both enforced after %s, which keeps its name',
    async (_, models) => {
      const first = await generate('mill', models());
      const before = first.source ? await indexes() : {};
      const Note = both();
      await generate('mill', [Note]);
      expect(await indexes()).toMatchObject(before);
      expect((await plan('mill', [Note])).source).toBeUndefined();

      const database = new Database({ url: work.server.url });
      onTestFinished(() => database.close());
      const add = (teamName, team) =>
        database.run(() =>
          withTenant('a', () => Note.query().insert({ teamName, team, name: 'n' })),
        );
      await add('one', 'first');
      await expect(add('one', 'second')).rejects.toMatchObject({
        code: 'duplicate',
        fields: ['teamName'],
      });
      await expect(add('two', 'first')).rejects.toMatchObject({
        code: 'duplicate',
        fields: ['team', 'name'],
      });
    },
  );

  test("between tables, and with a table's own name, get distinct names", async () => {
    const order = compose(
      defineTable('mill', 'order', { lineNumber: column.integer().indexed() }),
      MultiTenant,
      SoftDeletes,
    );
    const line = defineTable('mill', 'order_line', { number: column.integer().indexed() });
    await generate('mill', [order]);
    const models = [order, line, defineTable('mill', 'order_live', {})];
    await generate('mill', models);
    const after = await indexes();
    expect(after.order_line_number_idx).toBe('(tenant_id, line_number)');
    expect(Object.values(after)).toContain('(number)');
    expect((await plan('mill', models)).source).toBeUndefined();
    await migrator('mill').down('mill');
    expect(await indexes()).toHaveProperty('order_live');
  });
});

test.each([
  ['an enum loses a value', column.enum(['a', 'b']), column.enum(['a']), ['b'], 'fewer values'],
  ['text becomes an enum', column.text(), column.enum(['a']), ['b'], 'fewer values'],
  ['a column becomes unique', column.integer(), column.integer().unique(), [1, 1], 'unique'],
  [
    'a column becomes required',
    column.integer().nullable(),
    column.integer().default(0),
    [null],
    'required',
  ],
  [
    'an id becomes a reference',
    column.uuid(),
    column.reference('note'),
    [crypto.randomUUID()],
    'must refer',
  ],
  [
    'long text gets an index',
    column.text(),
    column.text().indexed(),
    [Array.from({ length: 200 }, () => crypto.randomUUID()).join()],
    'bytes',
  ],
])('where %s, the step that fails on rows is marked', async (_, from, to, rows, words) => {
  await generate('mill', noteWith(from));
  for (const value of rows) await insert(value);
  const { risks, source } = await plan('mill', noteWith(to));
  expect(risks).toEqual([{ losesData: false, message: expect.stringContaining(words) }]);
  expect(source).toContain(`// CHECK: ${risks[0].message}`);
  await expect(generate('mill', noteWith(to))).rejects.toThrow('changed nothing');
  expect(await values()).toEqual(rows);
});

test('a column is renamed and retyped at once, and keeps its indexes and statistics', async () => {
  const models = (name, type) => [
    defineTable(
      'mill',
      'note',
      { [name]: type.indexed(), other: column.integer().default(0) },
      { unique: [[name, 'other']] },
    ),
  ];
  await generate('mill', models('value', column.enum(['1', '2']).default('1')));
  await insert('2');
  await peek('analyze mill.note');
  await generate('mill', models('rank', column.bigint().default('0')), {
    renames: ['note.value=rank'],
  });
  expect(await peek('select rank from mill.note')).toEqual([{ rank: '2' }]);
  expect(await indexes()).toEqual({
    note_pkey: '(id)',
    note_rank_idx: '(rank)',
    note_rank_other_key: '(rank, other)',
  });
  expect(
    await peek(`select from pg_stats where schemaname = 'mill' and attname = 'rank'`),
  ).toHaveLength(1);
});

test('a view that blocks a change is named', async () => {
  await generate('mill', noteWith(column.string(5)));
  write('mill', byHand('create view mill.seen as select * from mill.note'));
  expect((await plan('mill', noteWith(column.string(9)))).risks).toEqual([
    { losesData: false, message: expect.stringContaining('the view mill.seen uses note.value') },
  ]);
});

test.each([
  ['a string gets longer', column.string(5).indexed(), column.string(9).indexed(), 'word'],
  ['a string becomes text', column.string(5), column.text(), 'word'],
  ['a decimal gets longer', column.decimal(5, 2).unique(), column.decimal(9, 2).unique(), '1.50'],
  ['an enum gains a value', column.enum(['a']), column.enum(['a', 'b']), 'a'],
])('where %s, nothing is marked or rewritten', async (_, from, to, value) => {
  await generate('mill', noteWith(from));
  await insert(value);
  const files = () =>
    peek(
      `select relfilenode from pg_class where relnamespace = 'mill'::regnamespace order by relname`,
    );
  const before = await files();
  expect((await generate('mill', noteWith(to))).risks).toEqual([]);
  expect(await files()).toEqual(before);
  expect(await values()).toEqual([value]);
});

test.each([
  [
    'boolean to integer',
    column.boolean().default(true),
    column.integer().default(1),
    true,
    1,
    false,
  ],
  ['integer to boolean', column.integer(), column.boolean(), 2, true, true],
  ['integer to decimal', column.integer(), column.decimal(12, 2), 7, '7.00', false],
  ['decimal to integer', column.decimal(8, 2), column.integer(), '7.00', 7, true],
  ['integer to text', column.integer(), column.text(), 7, '7', false],
  ['text to integer', column.text(), column.integer(), ' 7 ', 7, true],
  [
    'date to timestamp',
    column.date(),
    column.timestamp(),
    '2024-02-29',
    new Date('2024-02-29Z'),
    false,
  ],
  ['date to JSON', column.date(), column.json(), '2024-02-29', '2024-02-29', false],
  ['a string to JSON', column.string(9), column.json(), '[1]', [1], true],
  ['JSON to integer', column.json(), column.integer(), '"7"', 7, true],
])('%s converts', async (_, from, to, before, after, mayLose) => {
  await peek(
    `do $$ begin execute format('alter database %I set timezone = ''Asia/Tokyo''', current_database()); end $$`,
  );
  await generate('mill', noteWith(from));
  await insert(before);
  const { risks } = await generate('mill', noteWith(to));
  expect(await values()).toEqual([after]);
  expect(risks.some(({ losesData }) => losesData)).toBe(mayLose);
});

describe('outside a transaction', () => {
  const withoutTransaction = (statement) =>
    `export const config = { transaction: false };${byHand(statement)}`;
  const BUILD = 'create unique index concurrently custom_value on mill.note (value)';

  async function openWrite() {
    const writer = new pg.Client(work.server.superuserUrl);
    await writer.on('error', () => {}).connect();
    await writer.query('begin; insert into mill.note (id, value) values (gen_random_uuid(), 100)');
    return () => writer.query('commit').finally(() => writer.end());
  }

  test('hosts that start together build an index once, while writes go on', async () => {
    await generate('mill', noteWith(column.integer()));
    const { source: first, indexSource } = await plan('mill', noteWith(column.integer().unique()), {
      concurrently: true,
    });
    expect(first).toBeUndefined();
    write('mill', indexSource);
    const commit = await openWrite();
    const runs = Promise.all([1, 2, 3].map(() => migrator('mill').up()));
    await untilBlocked({ peek });
    await insert(1);
    await commit();
    expect((await runs).flat()).toHaveLength(1);
    expect((await indexes()).note_value_key).toBe('(value)');
    expect((await plan('mill', noteWith(column.integer().unique()))).source).toBeUndefined();
    await migrator('mill').down('mill');
    expect(await indexes()).not.toHaveProperty('note_value_key');
  });

  test('a build that failed on rows leaves no index, and runs again', async () => {
    await generate('mill', noteWith(column.integer()));
    await Promise.all([insert(1), insert(1)]);
    write('mill', withoutTransaction(BUILD));
    await expect(migrator('mill').up()).rejects.toThrow('no transaction to undo');
    expect(await indexes()).not.toHaveProperty('custom_value');
    await peek('truncate mill.note');
    expect(await migrator('mill').up()).toHaveLength(1);
  });

  test('a build that was interrupted runs again', async () => {
    await generate('mill', noteWith(column.integer()));
    const commit = await openWrite();
    const interrupted = peek(BUILD).catch((error) => error);
    await untilBlocked({ peek });
    await peek(
      `select pg_cancel_backend(pid) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
    );
    await interrupted;
    await commit();
    expect((await indexes()).custom_value).toBe('invalid');
    write('mill', withoutTransaction(BUILD));
    await migrator('mill').up();
    expect((await indexes()).custom_value).toBe('(value)');
  });

  test("a backfill sees every tenant's rows", async () => {
    await generate('mill', noteWith(column.integer(), MultiTenant));
    await peek(`insert into mill.note (id, value, tenant_id) values (gen_random_uuid(), 1, 'a')`);
    write('mill', withoutTransaction('update mill.note set value = 2'));
    await migrator('mill').up();
    expect(await values()).toEqual([2]);
  });

  test.runIf(hasPgBouncer())(
    'behind PgBouncer an index is built, and a backfill refused',
    async () => {
      await generate('mill', noteWith(column.integer(), MultiTenant));
      const pooled = new Migrator(
        new Database({ url: await behindPgBouncer(work.server.url, 2) }),
        [source('mill')],
      );
      write('mill', withoutTransaction(BUILD));
      write('mill', withoutTransaction('update mill.note set value = 2'));
      await expect(pooled.up()).rejects.toThrow('straight to PostgreSQL');
      expect((await indexes()).custom_value).toBe('(value)');
    },
  );
});
