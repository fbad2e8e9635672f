import {
  allOf,
  anyOf,
  column,
  compose,
  defineTable,
  MultiTenant,
  not,
  Repository,
} from '@mortise/db';
import { expect, test } from 'vitest';
import { useDatabase } from './support/shop.ts';

class Item extends compose(
  defineTable(
    'store',
    'item',
    {
      name: column.string(12),
      body: column.text().default("it's ok?"),
      rank: column.integer().nullable(),
      serial: column.bigint().nullable(),
      price: column.decimal(6, 2).nullable(),
      active: column.boolean().default(true),
      size: column.enum(['s', 'm']).default('s'),
      dueOn: column.date().nullable(),
      seenAt: column.timestamp().nullable(),
      token: column.uuid().nullable(),
      extra: column.json().nullable(),
      line1: column.text().nullable(),
    },
    { unique: [['name', 'size']] },
  ),
  MultiTenant,
) {}

const stock = useDatabase([Item]);
const items = new Repository(Item, {
  sortable: ['name', 'rank', 'seenAt'],
  searchable: ['name', 'body'],
});
const it = (name, body) => test(name, () => stock.in('a', body));
const names = (rows) => rows.map((row) => row.name);

it('every column type comes back as it went in', async () => {
  const values = {
    name: '😀'.repeat(12),
    rank: -(2 ** 31),
    serial: '9223372036854775807',
    price: '1234.50',
    size: 'm',
    dueOn: '2024-02-29',
    seenAt: new Date('2024-01-01T10:00:00.123Z'),
    token: crypto.randomUUID(),
    extra: [{ snake_key: '1' }, '"quoted"'],
    line1: 'x',
  };
  const { id } = await items.create(values);
  expect(await items.get(id)).toEqual({
    ...values,
    id,
    tenantId: 'a',
    active: true,
    body: "it's ok?",
  });
  expect((await items.update(id, { extra: '123' })).extra).toBe('123');
});

test.each([
  ['name', 'x'.repeat(13)],
  ['body', 'a\0b'],
  ['rank', 2 ** 31],
  ['rank', 1.5],
  ['serial', '9223372036854775808'],
  ['price', '10000'],
  ['price', '1.005'],
  ['price', 'NaN'],
  ['size', 'xl'],
  ['dueOn', '2023-02-29'],
  ['seenAt', 'soon'],
  ['token', 'nope'],
  ['extra', { a: '\0' }],
])('%s refuses %j by name', (field, value) =>
  stock.in('a', () =>
    expect(items.create({ name: 'x', [field]: value })).rejects.toMatchObject({
      code: 'invalid',
      fields: [field],
    }),
  ),
);

it('constraint failures name their fields', async () => {
  await expect(items.create({})).rejects.toMatchObject({ code: 'required', fields: ['name'] });
  await items.create({ name: 'x' });
  await expect(items.create({ name: 'x' })).rejects.toMatchObject({
    code: 'duplicate',
    fields: ['name', 'size'],
  });
  await stock.in('b', () => items.create({ name: 'x' }));
});

it('a missing or malformed id is not found', async () => {
  for (const id of [crypto.randomUUID(), 'nope']) {
    expect(await items.find(id)).toBeUndefined();
    for (const method of ['get', 'update', 'delete']) {
      await expect(items[method](id, {})).rejects.toMatchObject({ code: 'not_found' });
    }
  }
});

it('search takes wildcards as text, in any case', async () => {
  await Item.query().insert(
    ['50%', '500', 'a_b', 'axb', 'a\\b', 'Ärger'].map((name) => ({ name })),
  );
  for (const [search, found] of [
    ['0%', '50%'],
    ['a_', 'a_b'],
    ['\\', 'a\\b'],
    [' äRG ', 'Ärger'],
  ]) {
    expect(names((await items.page({ search })).items)).toEqual([found]);
  }
});

it('offset and cursor pages give each row once, through ties and nulls', async () => {
  const seenAt = (n) => (n % 3 ? new Date(n % 2) : null);
  await Item.query().insert(
    Array.from({ length: 11 }, (_, n) => ({
      name: `n${n}`,
      rank: n % 4 ? n % 2 : null,
      seenAt: seenAt(n),
    })),
  );
  expect(names((await items.page({ pageSize: 2 })).items)).toEqual(['n10', 'n9']);
  for (const sort of [undefined, 'rank', '-rank', 'seenAt', '-seenAt', 'name']) {
    const expected = names((await items.page({ sort })).items);
    const byOffset = [];
    const byCursor = [];
    let cursor: string;
    for (const page of [1, 2, 3, 4]) {
      const offsetPage = await items.page({ sort, page, pageSize: 3 });
      const cursorPage = await items.cursorPage({ sort, cursor, pageSize: 3 });
      expect(offsetPage.totalCount).toBe(11);
      byOffset.push(...names(offsetPage.items));
      byCursor.push(...names(cursorPage.items));
      cursor = cursorPage.nextCursor;
    }
    expect(byOffset).toEqual(expected);
    expect(byCursor).toEqual(expected);
    expect(cursor).toBeNull();
  }
  expect(await items.page({ page: 9 })).toMatchObject({ items: [], totalCount: 11 });
});

it('a sort, size or cursor out of bounds is refused by name', async () => {
  await expect(items.page({ sort: 'token' })).rejects.toMatchObject({ fields: ['sort'] });
  await expect(items.page({ pageSize: 101 })).rejects.toMatchObject({ fields: ['pageSize'] });
  await expect(items.cursorPage({ cursor: 'nonsense' })).rejects.toMatchObject({
    fields: ['cursor'],
  });
});

it('specifications combine, each in its own parentheses', async () => {
  await Item.query().insert([1, 2, 3].map((rank) => ({ name: `n${rank}`, rank })));
  const ranked = (rank) => (query) => query.where('rank', rank);
  const oneOrTwo = (query) => query.where('rank', 1).orWhere('rank', 2);
  expect(names(await items.list(oneOrTwo, not(ranked(1))))).toEqual(['n2']);
  expect(await items.count(anyOf(ranked(3), allOf(oneOrTwo, ranked(2))))).toBe(2);
  expect(await items.count(anyOf())).toBe(0);
});
