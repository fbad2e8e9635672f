import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Item, items, Maker, SORTS, useStock } from './stock.ts';

const NAMES = ['Äpfel', 'apple pie', 'Apple Pie', 'pineapple', 'Zebra-7', 'a,b', '100%', '', null];
const PRICES = ['-1.50', '0.00', '9.99', '10.00', '99999999.99', null];
// Too close together for a double to tell them apart.
const WEIGHTS = ['12345678901234567890.0001', '12345678901234567890.0002', '0.0000', '7.5000'];
const DAYS = ['2026-03-07', '2026-03-08', '2026-03-09'];
const STATES = ['new', 'used', 'broken'];
const makerId = (index) => `00000000-0000-7000-8000-00000000000${index}`;
const MAKERS = [1, 2, 3].map(makerId);
const oneOf = (values) => fc.constantFrom(...values);

const newRow = fc.record({
  name: oneOf(NAMES),
  // Rare, so that reading rows in their order does not find enough of them.
  note: fc.oneof({ weight: 150, arbitrary: oneOf([null, 'Common text']) }, oneOf(['rare Löwe'])),
  state: oneOf(STATES),
  price: oneOf(PRICES),
  weight: oneOf(WEIGHTS),
  count: fc.integer({ min: -5, max: 400 }),
  isSold: fc.boolean(),
  dueOn: oneOf([...DAYS, null]),
  extra: oneOf([null, [], { size: 1 }]),
  makerId: oneOf([...MAKERS, null]),
});

let stored = [];
const stock = useStock(async ({ in: inTenant, peek }) => {
  const rows = await fc.sample(newRow, { seed: 17, numRuns: 2400, unbiased: true });
  await inTenant('other', () =>
    Item.query().insert(rows.slice(0, 200).map((row) => ({ ...row, makerId: null }))),
  );
  await inTenant('own', async () => {
    await Maker.query().insert(MAKERS.map((id) => ({ id, name: id })));
    await Item.query().insert(rows);
  });
  await peek(`
    update wares.item set is_deleted = count % 11 = 0,
      created_at = '2026-03-07T00:00Z'::timestamptz + (count % 72) * interval '1 hour';
    insert into wares.item_dealers (id, tenant_id, item_id, maker_id)
    select gen_random_uuid(), 'own', item.id, maker.id from wares.item, wares.maker
    where item.tenant_id = 'own' and (count + right(maker.id::text, 1)::int) % 5 < 2`);
  const links = Map.groupBy(await peek('select * from wares.item_dealers'), (link) => link.item_id);
  stored = (await inTenant('own', () => Item.query().withDeleted())).map((row) => ({
    ...row,
    maker: row.makerId,
    dealers: (links.get(row.id) ?? []).map((link) => link.maker_id),
  }));
});

const exact = (values) => [
  fc.record({ eq: oneOf(values) }),
  fc.record({ in: fc.subarray(values) }),
  fc.record({ empty: fc.boolean() }),
];
const ranged = (values) =>
  fc.oneof(
    ...exact(values),
    fc.record({ gte: oneOf(values), lte: oneOf(values) }, { requiredKeys: [] }),
  );
const FILTERS = {
  name: fc.oneof(...exact(['äpfel', 'APPLE PIE', 'apple', 'a,b', 'Apfel'])),
  note: fc.oneof(...exact(['rare löwe', 'common text'])),
  state: fc.oneof(...exact(STATES)),
  price: ranged(['-1.5', '0', '9.99', '10']),
  weight: ranged(WEIGHTS),
  count: ranged([-5, 0, 3, 399]),
  isSold: fc.oneof(...exact([true, false])),
  dueOn: ranged(DAYS),
  createdAt: ranged(DAYS),
  extra: fc.record({ empty: fc.boolean() }),
  maker: fc.oneof(...exact(MAKERS)),
  dealers: fc.oneof(...exact(MAKERS)),
};
const filter = fc
  .array(
    fc.oneof(...Object.entries(FILTERS).map(([key, tests]) => fc.tuple(fc.constant(key), tests))),
    { maxLength: 2 },
  )
  .map(Object.fromEntries);
const request = fc.record(
  {
    filter,
    sort: oneOf([undefined, ...['id', ...SORTS].flatMap((field) => [field, `-${field}`])]),
    search: oneOf(['', '', '', 'apple', 'PIE app', 'lowe', 'comm', '0%', '7 zebra']),
    match: oneOf(['anywhere', 'words']),
    timeZone: oneOf(['UTC', 'America/New_York']),
    deleted: oneOf([undefined, undefined, undefined, 'only', 'include']),
    pageSize: oneOf([1, 7, 100]),
  },
  { noNullPrototype: true },
);

const collator = new Intl.Collator('und');
const asUnits = (decimal) => {
  const [whole, fraction = ''] = String(decimal).split('.');
  return BigInt(whole + fraction.padEnd(4, '0'));
};
const fold = (text) => (text ?? '').normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const wordsOf = (text) => fold(text).match(/[a-z0-9]+/g) ?? [];

function compare(field, a, b) {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (field === 'name') return collator.compare(a, b);
  const [left, right] = /price|weight/.test(field) ? [asUnits(a), asUnits(b)] : [a, b];
  return Number(left > right) - Number(left < right);
}

function passes(row, key, tests, dayOf) {
  const value = key === 'createdAt' ? dayOf(row[key]) : row[key];
  const isEmpty = value === null || value.length === 0;
  const equals = (wanted) => {
    if (key === 'dealers') return value.includes(wanted);
    if (/name|note/.test(key)) return value?.toLowerCase() === wanted.toLowerCase();
    return compare(key, value, wanted) === 0;
  };
  const OPERATORS = {
    eq: equals,
    in: (list) => list.some(equals),
    gte: (bound) => value !== null && compare(key, value, bound) >= 0,
    lte: (bound) => value !== null && compare(key, value, bound) <= 0,
    empty: (wanted) => isEmpty === wanted,
  };
  return Object.entries(tests).every(([operator, operand]) => OPERATORS[operator](operand));
}

function isFound({ name, note }, search, matchesWords) {
  if (!matchesWords) return [name, note].some((text) => fold(text).includes(fold(search)));
  const words = [...wordsOf(name), ...wordsOf(note)];
  return wordsOf(search).every((wanted) => words.some((word) => word.startsWith(wanted)));
}

function expectedIds({ filter: filters, sort, search, timeZone, deleted }, matchesWords) {
  const days = new Intl.DateTimeFormat('sv', { timeZone });
  const dayOf = (time) => days.format(time);
  const hasDays = Object.keys(filters.createdAt ?? {}).length > 0;
  const order = sort ?? (hasDays ? '-createdAt' : '-id');
  const field = order.replace('-', '');
  const ascending = stored
    .filter((row) => deleted === 'include' || row.isDeleted === (deleted === 'only'))
    .filter((row) =>
      Object.entries(filters).every(([key, tests]) => passes(row, key, tests, dayOf)),
    )
    .filter((row) => isFound(row, search, matchesWords))
    .sort((a, b) => compare(field, a[field], b[field]) || compare('id', a.id, b.id))
    .map(({ id }) => id);
  return order.startsWith('-') ? ascending.reverse() : ascending;
}

const idsOf = (page) => page.items.map(({ id }) => id);

test('every page, by number or by cursor, has the rows that a plain filter and sort give', async () => {
  const property = fc.asyncProperty(
    request,
    fc.double({ min: 0, max: 1.05, noNaN: true }),
    (given, depth) =>
      stock.in('own', async () => {
        const { pageSize, search, match } = given;
        const expected = expectedIds(given, match === 'words' && search !== '');
        const onPage = (page) => expected.slice((page - 1) * pageSize, page * pageSize);
        const page = 1 + Math.floor((depth * expected.length) / pageSize);

        const numbered = await items.page({ ...given, page });
        expect(idsOf(numbered), 'the numbered page').toEqual(onPage(page));
        expect(numbered.totalCount, 'the exact count').toBe(expected.length);

        const capped = await items.page({ ...given, page, count: 'capped' });
        expect(idsOf(capped), 'the page with cursors').toEqual(onPage(page));
        if (capped.isCountCapped) expect(capped.totalCount).toBeLessThanOrEqual(expected.length);
        else expect(capped.totalCount, 'the capped count').toBe(expected.length);
        if (capped.items.length === 0) return;

        const follow = async (cursor) =>
          cursor ? idsOf(await items.page({ ...given, cursor, count: 'none' })) : [];
        expect(await follow(capped.nextCursor), 'the next page').toEqual(onPage(page + 1));
        expect(await follow(capped.previousCursor), 'the previous page').toEqual(
          page > 1 ? onPage(page - 1) : [],
        );
      }),
  );
  await fc.assert(property, {
    seed: 17,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 120),
    endOnFailure: true,
  });
});

test.for(['price', '-price', 'name', '-weight'])(
  'batches sorted by %s cross nulls and ties',
  (sort) =>
    stock.in('own', async () => {
      const found = [];
      let cursor = '';
      do {
        const page = await items.page({ sort, cursor, count: 'none', batchSize: 450 });
        found.push(...idsOf(page));
        cursor = page.nextCursor;
      } while (cursor);
      expect(found).toEqual(expectedIds({ filter: {}, sort, search: '' }));
    }),
);

test.for([
  ['an unknown filter', { filter: { colour: 'red' } }, 'filter.colour'],
  ['an unknown operator', { filter: { state: { gte: 'new' } } }, 'filter.state'],
  ['a value of another type', { filter: { count: 'many' } }, 'filter.count'],
  ['null', { filter: { name: null } }, 'filter.name'],
  ['too many values', { filter: { count: { in: Array(101).fill(1) } } }, 'filter.count.in'],
  [
    'an unknown time zone',
    { filter: { createdAt: DAYS[0] }, timeZone: 'Mars/Olympus' },
    'timeZone',
  ],
  ['too large a batch', { batchSize: 5001 }, 'batchSize'],
])('%s is refused by name', async ([, given, field]) => {
  await expect(stock.in('own', () => items.page(given))).rejects.toMatchObject({
    code: 'invalid',
    fields: [field],
  });
});

test('a row has no trace of the key columns', async () => {
  const row = await stock.in('own', () => Item.query().first());
  expect(Object.keys(row).sort()).toEqual([...Item.table.columns.keys()].sort());
});
