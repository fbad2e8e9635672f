import {
  column,
  compose,
  currentKnex,
  Database,
  defineTable,
  MultiTenant,
  Repository,
  raw,
  ref,
  withTenant,
} from '@mortise/db';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Customer, Order, sql, useDatabase } from './support/shop.ts';

const shop = useDatabase();
const it = (name, body) => test(name, () => shop.in('a', body));
const MIXED = ['Zebra', 'apple', 'Äpfel', 'Banana'];
const SORTED = ['Äpfel', 'apple', 'Banana', 'Zebra'];
const notes = (rows) => rows.map(({ note }) => note);
const orders = new Repository(Order, { sortable: ['note'], searchable: ['note'] });
const insert = (texts, more) => Order.query().insert(texts.map((note) => ({ note, ...more })));

describe('text sorts alphabetically', () => {
  const queries = {
    'a page': async () => (await orders.page({ sort: 'note' })).items,
    'a page with a specification': async () =>
      (await orders.page({ sort: 'note' }, () => {})).items,
    'a model': () => Order.query().orderBy('note'),
    'a reference': () => Order.query().orderBy(ref('note')),
    'nulls first': () => Order.query().orderBy([{ column: 'note', nulls: 'first' }]),
    Knex: () => currentKnex()('shop.order as o').orderBy('o.note'),
    'an alias': () => Order.query().select('note', 'note as label').orderBy('label'),
    'a join': () => Customer.query().joinRelated('orders').select('note').orderBy('orders.note'),
    'a subquery': () => Order.query().from(Order.query().as('inner')).orderBy('note'),
    'a CTE': () =>
      currentKnex().with('picked', Order.query().toKnexQuery()).from('picked').orderBy('note'),
    pluck: async () =>
      (await currentKnex()('shop.order').orderBy('note').pluck('note')).map((note) => ({ note })),
    distinct: () => Order.query().distinct('note').orderBy('note'),
    'distinct rows': () => currentKnex()('shop.order').distinct().orderBy('note'),
    distinctOn: () => Order.query().distinctOn('note').orderBy('note'),
    groups: () => Order.query().select('note').count().groupBy('note').orderBy('note'),
    'a joined graph': async () =>
      (await Customer.query().withGraphJoined('orders').orderBy('orders.note'))[0].orders,
    'a limited graph': async () =>
      (
        await Customer.query()
          .withGraphFetched('orders')
          .modifyGraph('orders', (q) => q.orderBy('note').limit(9))
      )[0].orders,
  };
  for (const [name, query] of Object.entries(queries)) {
    it(`in ${name}`, async () => {
      await insert(MIXED, { customerId: (await Customer.query().insert({ name: 'x' })).id });
      const rows = await query();
      expect(notes(rows)).toEqual(SORTED);
      expect(Object.keys(rows[0]).filter((key) => key.startsWith('~'))).toEqual([]);
    });
  }

  it('through a cursor, and in comparisons', async () => {
    await insert([...MIXED, 'apple']);
    const seen = [];
    for (let cursor = ''; cursor !== null && seen.length < 9; ) {
      const page = await orders.cursorPage({ sort: '-note', cursor, pageSize: 1 });
      seen.push(...notes(page.items));
      cursor = page.nextCursor;
    }
    expect(seen).toEqual(['Zebra', 'Banana', 'apple', 'apple', 'Äpfel']);
    expect(notes(await Order.query().where('note', '>', 'apple').orderBy('note'))).toEqual([
      'Banana',
      'Zebra',
    ]);
    expect(await Order.query().whereBetween('note', ['a', 'c']).resultSize()).toBe(4);
    expect(
      await Order.query().select('note').groupBy('note').having('note', '<', 'b'),
    ).toHaveLength(2);
  });

  it('but not where the name means a result of the query', async () => {
    await insert(MIXED);
    const byLength = Order.query().select(raw('length(note)').as('note')).orderBy('note', 'desc');
    expect(notes(await byLength)).toEqual([6, 5, 5, 5]);
    expect(await Order.query().select(raw('distinct on (note) *')).orderBy('note')).toHaveLength(4);
    const counted = Order.query().count('* as note').groupBy('count').orderBy('note');
    expect(notes(await counted)).toEqual(['4']);
  });
});

test.each([
  ['lowenthal', 'Löwenthal'],
  ['LÖWENTHAL', 'Lowenthal'],
  ['Löwen'.normalize('NFD'), 'Löwenthal'],
  ['Löwen', 'Löwenthal'.normalize('NFD')],
  ['strasse', 'Hauptstraße'],
  ['lodz', 'Łódź'],
  ['soren', 'SØREN'],
  ['istanbul', 'İSTANBUL'],
  ['nguyen', 'Nguyễn'],
  ['οδοσ', 'ΟΔΌΣ'],
  ['office', 'Oﬃce'],
  ['한'.normalize('NFD'), '한국'],
  ["5% :a ? o'k", "15% :a ? o'k"],
])('a search for %s finds %s, and nothing else', (search, text) =>
  shop.in('a', async () => {
    await insert([text, 'Other ö 하', null]);
    expect(notes((await orders.page({ search })).items)).toEqual([text]);
  }),
);

describe('on a database created with', () => {
  class Word extends compose(defineTable('public', 'word', { note: column.text() }), MultiTenant) {}
  const words = new Repository(Word, { sortable: ['note'], searchable: ['note'] });

  async function withWords(options, work) {
    const name = `words_${crypto.randomUUID().slice(0, 8)}`;
    await shop.peek(`create database ${name} template template0 locale_provider libc ${options}`);
    const url = Object.assign(new URL(shop.server.superuserUrl), { pathname: name }).href;
    await sql(url, 'create table word (id uuid, tenant_id text, note text)');
    const database = new Database({ url });
    onTestFinished(() =>
      database.close().then(() => shop.peek(`drop database ${name} with (force)`)),
    );
    await database.run(() =>
      withTenant('a', async () => {
        await Word.query().insert(MIXED.map((note) => ({ note })));
        await work();
      }),
    );
  }

  test('the C locale, sorting and search are the same', () =>
    withWords(`encoding UTF8 locale 'C'`, async () => {
      expect(notes((await words.page({ sort: 'note' })).items)).toEqual(SORTED);
      expect(notes((await words.page({ search: 'APF' })).items)).toEqual(['Äpfel']);
    }));

  test('no Unicode, both work as far as the database can', () =>
    withWords(`encoding SQL_ASCII locale 'C'`, async () => {
      expect(notes((await words.page({ sort: 'note' })).items)).toEqual(MIXED.toSorted());
      expect(notes((await words.page({ search: 'PFEL' })).items)).toEqual(['Äpfel']);
    }));
});
