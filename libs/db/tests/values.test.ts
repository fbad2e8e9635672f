import {
  column,
  compose,
  currentKnex,
  defineMixin,
  defineTable,
  MultiTenant,
  Repository,
  raw,
  serializeJson,
  toStorable,
} from '@mortise/db';
import { firstMigration } from '@mortise/db/tooling';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { useDatabase } from './support/shop.ts';

const Stamped = defineMixin({
  name: 'Stamped',
  columns: { mark: column.decimal(4, 2).nullable() },
  onInsert: ({ options }) => ({ mark: options.mark }),
});

class Sample extends compose(
  defineTable('lab', 'sample', {
    code: column.text().nullable().unique(),
    note: column.text().nullable(),
    short: column.string(3).nullable(),
    whole: column.integer().nullable(),
    big: column.bigint().nullable(),
    amount: column.decimal(10, 2).default('0'),
    tiny: column.decimal(12, 10).nullable(),
    flag: column.boolean().nullable(),
    day: column.date().nullable(),
    at: column.timestamp().nullable(),
    data: column.json().nullable(),
  }),
  MultiTenant,
) {}
class Marked extends compose(defineTable('lab', 'marked', {}, { global: true }), Stamped) {}
class Reading extends defineTable(
  'lab',
  'reading',
  { at: column.timestamp(), code: column.text().nullable(), note: column.text().nullable() },
  { existing: { id: 'integer' } },
) {}

const lab = useDatabase([Sample, Marked]);
const it = (name, body) => test(name, () => lab.in('a', body));
const samples = new Repository(Sample);
const table = () => currentKnex()('lab.sample');
const HALF = 'a🦁'.slice(0, 2);
const circular = {};
circular.self = circular;

/** Each writes the values to the one row that is there, or to a new one. */
const writers = {
  'repository create': (_, values) => samples.create(values),
  'repository append': (_, values) => samples.append(values),
  'repository update': (id, values) => samples.update(id, values),
  'model insert': (_, values) => Sample.query().insert(values),
  'model patch': (_, values) => Sample.query().patch(values),
  'model graph': (id, values) => Sample.query().upsertGraph({ id, ...values }),
  'model upsert': (id, values) =>
    Sample.query()
      .insert({ id, ...values })
      .onConflict('id')
      .merge(),
  'model merge': (id, values) => Sample.query().insert({ id }).onConflict('id').merge(values),
  'Knex insert': (_, values) => table().insert(values),
  'Knex update': (_, values) => table().update(values),
  'Knex merge': (id, values) => table().insert({ id }).onConflict('id').merge(values),
};

describe.each(Object.entries(writers))('through %s', (_, write) => {
  it('what a column cannot hold exactly is refused by field', async () => {
    const { id } = await samples.create({});
    for (const [field, value] of [
      ['note', HALF],
      ['note', 'a\0'],
      ['note', { a: 1 }],
      ['note', ['a']],
      ['note', new Date()],
      ['short', 'abc '],
      ['whole', 1.5],
      ['whole', Number.NaN],
      ['whole', true],
      ['big', 2 ** 53 + 2],
      ['amount', 0.1 + 0.2],
      ['amount', '1,50'],
      ['flag', 'maybe'],
      ['day', new Date('2024-02-29T10:11:12.500Z')],
      ['at', new Date(Number.NaN)],
      ['at', '2024-02-30T00:00:00Z'],
      ['at', '2024-01-01T00:00:00.123456Z'],
      ['at', '01/02/2024'],
      ['data', { a: [HALF] }],
      ['data', { [HALF]: 1 }],
      ['data', { a: '\0' }],
      ['data', { a: Number.POSITIVE_INFINITY }],
      ['data', { a: 1n }],
      ['data', [undefined]],
      ['data', { a: new Map([[1, 2]]) }],
      ['data', circular],
    ]) {
      await expect((async () => write(id, { [field]: value }))(), field).rejects.toMatchObject({
        code: 'invalid',
        fields: [field],
      });
    }
    expect(await samples.list()).toMatchObject([{ id, note: null, data: null }]);
  });

  it('other values come back as they went in', async () => {
    const { id } = await samples.create({});
    for (const [field, value, expected = value] of [
      ['data', []],
      ['data', [1, ['a'], { b: null }]],
      ['data', {}],
      ['data', false],
      ['data', 0],
      [
        'data',
        { text: '\\u0000 🦁', at: new Date(0) },
        { text: '\\u0000 🦁', at: new Date(0).toJSON() },
      ],
      ['big', 2n ** 62n, String(2n ** 62n)],
      ['tiny', 1.5e-7, '0.0000001500'],
      ['amount', '007.500', '7.50'],
      ['day', new Date('2024-02-29'), '2024-02-29'],
      ['at', new Date('1800-01-01T00:00:00.001Z')],
      ['at', '2024-01-01 10:00:00.120000+01', new Date('2024-01-01T09:00:00.120Z')],
    ]) {
      await write(id, { [field]: value });
      expect((await samples.list())[0][field]).toStrictEqual(expected);
    }
  });
});

it('Knex takes a string as JSON text, and a model as a value', async () => {
  await table().insert({ data: '[1]' });
  await samples.create({ data: '[1]' });
  expect((await samples.list()).map(({ data }) => data)).toEqual(['[1]', [1]]);
  await expect(table().insert({ data: 'word' })).rejects.toMatchObject({ fields: ['data'] });
  await expect(Sample.query().patch({ 'data:part': Number.NaN })).rejects.toMatchObject({
    fields: ['data'],
  });
});

it("a mixin's value and a default are checked too", async () => {
  const insert = Marked.query().mixinOptions({ mark: '1.005' }).insert({});
  await expect(insert).rejects.toMatchObject({ fields: ['mark'] });
  const { table: rounded } = defineTable('lab', 'rounded', {
    price: column.decimal(4, 2).default('1.005'),
  });
  expect(() => firstMigration('lab', [rounded])).toThrow('the default of price must be a number');
});

describe.each([
  ['a model', () => Sample.query()],
  ['Knex', table],
])('an increment through %s', (_, query) => {
  it('is exact, or refused by field', async () => {
    await samples.create({ amount: '-99999999.99', big: '1', whole: 2 ** 31 - 1 });
    for (const [field, write] of [
      ['amount', () => query().increment('amount', 0.005)],
      ['amount', () => query().decrement('amount', '0.005')],
      ['amount', () => query().decrement('amount', 1)],
      ['whole', () => query().increment('whole', 0.5)],
      ['whole', () => query().increment('whole', 1)],
    ]) {
      await expect(write()).rejects.toMatchObject({ code: 'invalid', fields: [field] });
    }
    await query().increment('amount', '100000000.00');
    await query().increment('big', '9007199254740993');
    expect(await samples.list()).toMatchObject([{ amount: '0.01', big: '9007199254740994' }]);
  });
});

describe('a bulk upsert', () => {
  const stored = () => Sample.query().select('code', 'note', 'amount').orderBy('code');
  const rows = () => [{ code: 'a', note: 'new' }, { code: 'b', amount: '9' }, { code: 'c' }];

  test.each([[[]], [[['note', 'amount']]]])('with merge(%j) keeps what a row leaves out', (named) =>
    lab.in('a', async () => {
      await Sample.query().insert(['a', 'b'].map((code) => ({ code, note: 'old', amount: '5' })));
      await Sample.query()
        .insert(rows())
        .onConflict('code')
        .merge(...named);
      expect(await stored()).toEqual([
        { code: 'a', note: 'new', amount: '5.00' },
        { code: 'b', note: 'old', amount: '9.00' },
        { code: 'c', note: null, amount: '0.00' },
      ]);
    }),
  );

  it('without a key works or saves nothing, and applies a condition', async () => {
    await samples.create({ code: 'a', note: 'old' });
    const insert = () => Sample.query().insert(rows());
    await expect(insert().onConflict().merge()).rejects.toThrow('Name its columns');
    await expect(insert().onConflict().ignore()).rejects.toThrow('Pass the conflict columns');
    expect(await stored()).toHaveLength(1);
    await table().insert(rows()).onConflict().ignore();
    expect(await stored()).toHaveLength(3);
    await insert().onConflict('code').merge().where('lab.sample.note', 'other');
    expect((await stored())[0].note).toBe('old');
  });

  it('clears what a row sets to null, and refuses one key twice', async () => {
    await samples.create({ code: 'a', note: 'old' });
    await table()
      .insert([{ code: 'a', note: null }, { code: 'b' }])
      .onConflict('code')
      .merge();
    expect((await stored())[0].note).toBeNull();
    const twice = table()
      .insert([{ code: 'a' }, { code: 'a' }])
      .onConflict('code')
      .merge();
    await expect(twice).rejects.toMatchObject({ code: 'duplicate' });
  });
});

describe('an existing table', () => {
  const readings = new Repository(Reading, { sortable: ['at'] });
  const create = () =>
    currentKnex()
      .raw('drop table if exists lab.reading')
      .then(() =>
        currentKnex().raw(
          'create table lab.reading (id serial primary key, at timestamptz default now(), code text unique, note text)',
        ),
      );

  it('gives each row once through a cursor, though its times have microseconds', async () => {
    await create();
    await Reading.query().insert(
      [5, 1, 4, 2, 3].map((n) => ({ at: `2024-01-01T00:00:00.00000${n}Z`, code: `${n}` })),
    );
    for (const [sort, expected] of [
      ['at', '12345'],
      ['-at', '54321'],
    ]) {
      let page = { nextCursor: undefined };
      let codes = '';
      while (page.nextCursor !== null && codes.length < 10) {
        page = await readings.cursorPage({ sort, cursor: page.nextCursor, pageSize: 2 });
        codes += page.items.map(({ code }) => code).join('');
      }
      expect(codes).toBe(expected);
      expect(Object.keys(page.items[0])).toEqual(['id', 'at', 'code', 'note']);
    }
  });

  it('keeps what a row of an upsert leaves out, and names a duplicate by field', async () => {
    await create();
    await Reading.query().insert(['a', 'b'].map((code) => ({ code, note: 'old' })));
    const merged = await Reading.query()
      .insert([{ code: 'a' }, { code: 'b', note: raw("'new'") }])
      .onConflict('code')
      .merge();
    expect(merged).toMatchObject([
      { id: '1', note: 'old' },
      { id: '2', note: 'new' },
    ]);
    await expect(readings.create({ code: 'a' })).rejects.toMatchObject({
      code: 'duplicate',
      fields: ['code'],
    });
  });
});

it('any value is stored as JSON once it is made storable', async () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withSparseArray: true,
    stringUnit: fc.constantFrom('a', '\0', '\ud83e', '\udd81', '\\'),
  });
  const property = fc.asyncProperty(anything, async (value) => {
    const data = toStorable({ value, circular });
    const { id } = await samples.create({ data });
    expect((await samples.get(id)).data).toEqual(JSON.parse(serializeJson(data, 'data')));
  });
  await fc.assert(property, { seed: 3, numRuns: 100 });
  expect(toStorable(`${HALF}\0`)).toBe('a\uFFFD\uFFFD');
});
