import { currentKnex, Repository } from '@mortise/db';
import { describe, expect, test } from 'vitest';
import { Item, items, Maker, useStock } from './stock.ts';

const SMALL = 300;
const LARGE = 40_000;

// Each tenant's rows lie in a block, the small one's first, and the broken items are the oldest.
const stock = useStock(({ peek }) =>
  peek(`
    insert into wares.item (id, tenant_id, name, state, price, count, created_at)
    select ('00000000-0000-7000-8000-' || lpad(to_hex(n), 12, '0'))::uuid,
      case when n <= ${SMALL} then 'small' else 'large' end,
      'item w' || n || 'x', case when n % 10 = 0 and n < 2000 then 'broken' else 'new' end::text,
      n % 5000, n % 3, '2026-01-01'::timestamptz + n * interval '10 minutes'
    from generate_series(1, ${SMALL + LARGE}) as n;
    insert into wares.maker (id, tenant_id, name)
    select id, tenant_id, name from wares.item where tenant_id = 'small' or count = 0`),
);

/** The rows and index entries that PostgreSQL has read for the work. It needs no clock. */
async function rowsRead(tenant, work) {
  const readSoFar = async () => {
    await currentKnex().raw('select pg_stat_force_next_flush()');
    const { rows } = await currentKnex().raw(`
      select (select sum(seq_tup_read) from pg_stat_user_tables) + (select sum(idx_tup_read) from pg_stat_user_indexes) as total`);
    return Number(rows[0].total);
  };
  return stock.in(tenant, async () => {
    const before = await readSoFar();
    await work();
    return (await readSoFar()) - before;
  });
}

const REQUESTS = {
  'the plain page': {},
  'the oldest first': { sort: 'id' },
  'a sort by text': { sort: '-name' },
  'a sort by a decimal': { sort: 'price' },
  'a filter on an enum': { filter: { state: 'broken' } },
  'a filter on text': { filter: { name: 'ITEM w500x' } },
  'a narrow range of a decimal': { filter: { price: { gte: 10, lte: 12 } } },
  'a wide range of a decimal': { filter: { price: { gte: 10 } } },
  'old days': { filter: { createdAt: { lte: '2026-02-01' } } },
  'a rare word': { search: 'w250', match: 'words' },
  'a common word': { search: 'item', match: 'words' },
  'a common and a rare word': { search: 'item w250', match: 'words' },
};

describe.for(Object.entries(REQUESTS))('%s', ([, request]) => {
  test("of a small tenant reads none of its neighbour's rows", async () => {
    const read = await rowsRead('small', () => items.page(request));
    expect(read).toBeLessThan(SMALL * 12);
  });

  test('of a large tenant reads few of its own', async () => {
    const read = await rowsRead('large', () => items.page({ ...request, count: 'none' }));
    expect(read).toBeLessThan(LARGE / 6);
  });
});

test('a capped count stops at 10,000, and an exact one does not', () =>
  stock.in('large', async () => {
    expect(await items.page({ count: 'capped' })).toMatchObject({
      totalCount: 10_000,
      isCountCapped: true,
    });
    expect(await items.page({})).toEqual({
      items: expect.any(Array),
      totalCount: LARGE,
      page: 1,
      pageSize: 20,
    });
    expect(await rowsRead('large', () => items.page({ count: 'capped' }))).toBeLessThan(11_000);
  }));

test.for(['-id', 'name', '-price', 'count'])(
  'a deep cursor by %s seeks to its place',
  async (sort) => {
    const deep = { sort, count: 'none' };
    const { nextCursor, previousCursor } = await stock.in('large', () =>
      items.page({ ...deep, page: 1200 }),
    );
    for (const cursor of [nextCursor, previousCursor])
      expect(await rowsRead('large', () => items.page({ ...deep, cursor }))).toBeLessThan(100);
  },
);

test('the last numbered page is read from the end', async () => {
  const read = await rowsRead('large', () => items.page({ page: LARGE / 20 }));
  expect(read - LARGE, 'beyond the count').toBeLessThan(1000);
});

test('auto searches inside words in a small list, and by their beginnings in a large one', async () => {
  const search = (tenant) => stock.in(tenant, () => items.page({ search: '250x', match: 'auto' }));
  expect(await search('small')).toMatchObject({ totalCount: 1 });
  expect(await search('large')).toMatchObject({ totalCount: 0, matchesWords: true });
});

test("a table without a list is planned for the tenant, after any number of a large one's pages", async () => {
  const makers = new Repository(Maker);
  for (let round = 0; round < 8; round++) await stock.in('large', () => makers.page({}));
  expect(await rowsRead('small', () => makers.page({}))).toBeLessThan(SMALL * 3);
});

test('the word index follows inserts, changes and deletes, and hides other tenants', () =>
  stock.in('third', async () => {
    const found = async (search) => (await items.page({ search, match: 'words' })).totalCount;
    const stored = () => currentKnex()('wares.item~words').orderBy('word').pluck('word');
    const { id } = await items.create({
      name: 'Große-Straße 5',
      note: `${'x'.repeat(3000)} 東京都`,
    });
    expect(await found('strasse GROSS')).toBe(1);
    expect(await found('x'.repeat(150)), 'a word longer than its entry').toBe(1);
    expect(await found('京'), 'a script without spaces').toBe(1);
    expect(await found('-'), 'a text without words').toBe(1);

    await items.update(id, { name: 'Small road', note: null });
    expect(await stored()).toEqual(['road', 'small']);
    await Item.query().hardDelete();
    expect(await stored()).toEqual([]);
  }));

test('rows that the statistics do not know yet are searched and counted in one pass', async () => {
  const FRESH = 2500;
  await stock.peek(`
    insert into wares.item (id, tenant_id, name)
    select gen_random_uuid(), 'fresh', 'imported ' || n from generate_series(1, ${FRESH}) as n`);
  const request = { search: 'imported', match: 'words', filter: { state: 'new' } };
  const read = await rowsRead('fresh', async () => {
    expect((await items.page(request)).totalCount).toBe(FRESH);
  });
  expect(read).toBeLessThan(FRESH * 8);
});
