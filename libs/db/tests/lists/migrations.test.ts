import {
  column,
  compose,
  Database,
  defineTable,
  MultiTenant,
  Repository,
  withTenant,
} from '@mortise/db';
import { expect, test } from 'vitest';
import { generate, migrator, peek, plan, useMigrationFolders, work } from '../support/migrating.ts';
import { sql } from '../support/shop.ts';

useMigrationFolders();

function listed({
  table = 'book',
  text = 'title',
  length = 40,
  digits = 8,
  hasList = true,
  mixins = [MultiTenant],
} = {}) {
  const columns = { [text]: column.string(length), price: column.decimal(digits, 2) };
  const model = compose(
    defineTable('library', table, columns, { global: mixins.length === 0 }),
    ...mixins,
  );
  const listing = { sortable: [text, 'price'], filterable: [text, 'price'], searchable: [text] };
  if (hasList) model.table.listings.push(listing);
  return Object.assign(model, { repository: new Repository(model, { list: { listing } }) });
}

async function inDatabase(url, run) {
  const database = new Database({ url });
  return database.run(() => withTenant('default', run)).finally(() => database.close());
}

async function expectWorkingList(Book, text = 'title') {
  const totals = await inDatabase(work.server.url, async () => {
    const { id } = await Book.repository.create({ [text]: 'New Tales', price: '20' });
    const count = async (request) => (await Book.repository.page(request)).totalCount;
    const found = {
      words: await count({ search: 'tal', match: 'words' }),
      cheap: await count({ filter: { price: { lte: 10 } } }),
    };
    await Book.repository.delete(id);
    return found;
  });
  expect(totals).toEqual({ words: 2, cheap: 1 });
  expect((await plan('library', [Book])).source, 'what is left to migrate').toBeUndefined();
}

async function startWithOneBook(options) {
  const Book = listed({ ...options, hasList: false });
  await generate('library', [Book]);
  await inDatabase(work.server.url, () =>
    Book.repository.create({ title: 'Old Tales', price: '5' }),
  );
}

test('a list indexes the rows that are there, and survives changes of its columns and its table', async () => {
  await startWithOneBook({ mixins: [] });
  const steps = [
    [{ mixins: [] }],
    [{}],
    [{ length: 80, digits: 12 }],
    [{ length: 80, digits: 20, text: 'name' }, ['book.title=name']],
    [{ length: 80, digits: 20, text: 'name', table: 'volume' }, ['book=volume']],
  ];
  for (const [options, renames] of steps) {
    const Book = listed(options);
    const { risks } = await generate('library', [Book], { renames });
    expect(risks).toEqual([]);
    await expectWorkingList(Book, options.text);
  }

  await generate('library', []);
  const leftOver = () =>
    peek(`select proname from pg_proc where pronamespace = 'library'::regnamespace`);
  expect(await leftOver()).toEqual([]);
  expect(await migrator('library').down('library', 'base')).toHaveLength(steps.length + 2);
  expect(await leftOver()).toEqual([]);
});

test('its indexes can be built concurrently', async () => {
  await startWithOneBook();
  const Book = listed();
  const { indexSource } = await generate('library', [Book], { concurrently: true });
  expect(indexSource).toContain('concurrently if not exists "book_price_list"');
  await expectWorkingList(Book);
});

test.for(['SQL_ASCII', 'LATIN1'])('it migrates and works in a database in %s', async (encoding) => {
  const url = new URL(work.server.url);
  const name = `${url.pathname.slice(1)}_other`;
  const { superuserUrl } = work.scratch;
  await sql(
    superuserUrl,
    `create database "${name}" owner "${url.username}" encoding '${encoding}' locale 'C' template template0`,
  );
  url.pathname = name;
  const original = work.server;
  const drop = async () => {
    await sql(original.superuserUrl, `drop database "${name}" with (force)`);
    await original.drop();
  };
  work.server = { url: url.href, drop };
  await startWithOneBook();
  const Book = listed();
  await generate('library', [Book]);
  await expectWorkingList(Book);
});
