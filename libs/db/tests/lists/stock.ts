import {
  Audited,
  belongsTo,
  column,
  compose,
  Database,
  defineTable,
  MultiTenant,
  manyToMany,
  Repository,
  SoftDeletes,
  withTenant,
} from '@mortise/db';
import { afterAll, beforeAll } from 'vitest';
import { databaseWith, sql } from '../support/shop.ts';

export class Maker extends compose(
  defineTable('wares', 'maker', { name: column.string() }),
  SoftDeletes,
  MultiTenant,
) {}

export class Item extends compose(
  defineTable('wares', 'item', {
    name: column.string(80).nullable(),
    note: column.text().nullable(),
    state: column.enum(['new', 'used', 'broken']).default('new'),
    price: column.decimal(10, 2).nullable(),
    weight: column.decimal(24, 4).default('0'),
    count: column.integer().default(0),
    isSold: column.boolean().default(false),
    dueOn: column.date().nullable(),
    extra: column.json().nullable(),
    maker: belongsTo(() => Maker).nullable(),
    dealers: manyToMany(() => Maker),
  }),
  Audited,
  SoftDeletes,
  MultiTenant,
) {}

export const SORTS = ['name', 'state', 'price', 'weight', 'count', 'isSold', 'dueOn', 'createdAt'];
const listing = {
  sortable: SORTS,
  filterable: [...SORTS, 'note', 'extra', 'maker', 'dealers'],
  searchable: ['name', 'note'],
};
Item.table.listings.push(listing);

export const items = new Repository(Item, { list: { listing } });

/** A database that `fill` fills once for the whole suite. It has one connection. */
export function useStock(fill) {
  const stock = {
    in: (tenant, work) => stock.db.run(() => withTenant(tenant, work)),
    peek: (text, values) => sql(stock.server.superuserUrl, text, values),
  };
  beforeAll(async () => {
    stock.server = await databaseWith([Maker, Item]);
    stock.db = new Database({ url: stock.server.url, poolSize: 1 });
    await fill(stock);
    await stock.peek('vacuum analyze');
  });
  afterAll(async () => {
    await stock.db.close();
    await stock.server.drop();
  });
  return stock;
}
