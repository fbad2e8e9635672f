import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Audited,
  column,
  compose,
  Database,
  defineTable,
  MultiTenant,
  SoftDeletes,
  Versioned,
  withTenant,
} from '@mortise/db';
import { firstMigration } from '@mortise/db/tooling';
import { createTestDatabase } from '@mortise/testing/database';
import { Model } from 'objection';
import pg from 'pg';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { newMigrationFolder } from './migration-folder.ts';

const all = [Audited, SoftDeletes, MultiTenant, Versioned];

export class Customer extends compose(
  defineTable('shop', 'customer', {
    name: column.string(20).unique(),
    pin: column.text().nullable().sensitive(),
  }),
  ...all,
) {
  static relationMappings = () => ({
    orders: {
      relation: Model.HasManyRelation,
      modelClass: Order,
      join: { from: 'shop.customer.id', to: 'shop.order.customerId' },
    },
    someOrder: {
      relation: Model.HasOneRelation,
      modelClass: Order,
      join: { from: 'shop.customer.id', to: 'shop.order.customerId' },
    },
  });
}

const throughOrderTag = {
  from: 'shop.order.id',
  through: { from: 'shop.order_tag.orderId', to: 'shop.order_tag.tagId' },
  to: 'shop.tag.id',
};

export class Order extends compose(
  defineTable('shop', 'order', {
    note: column.text().nullable(),
    total: column.decimal(10, 2).default('0'),
    count: column.integer().default(0),
    customerId: column.reference('customer').nullable(),
  }),
  ...all.toReversed(),
) {
  static relationMappings = () => ({
    customer: {
      relation: Model.BelongsToOneRelation,
      modelClass: Customer,
      join: { from: 'shop.order.customerId', to: 'shop.customer.id' },
    },
    tags: { relation: Model.ManyToManyRelation, modelClass: Tag, join: throughOrderTag },
    someTag: { relation: Model.HasOneThroughRelation, modelClass: Tag, join: throughOrderTag },
  });
}

export class Tag extends compose(defineTable('shop', 'tag', { name: column.text() }), ...all) {
  static relationMappings = () => ({
    orders: {
      relation: Model.ManyToManyRelation,
      modelClass: Order,
      join: {
        from: 'shop.tag.id',
        through: { from: 'shop.order_tag.tagId', to: 'shop.order_tag.orderId' },
        to: 'shop.order.id',
      },
    },
  });
}

export class OrderTag extends compose(
  defineTable('shop', 'order_tag', {
    orderId: column.reference('order'),
    tagId: column.reference('tag'),
  }),
  MultiTenant,
  SoftDeletes,
) {}

export const shopModels = [Customer, Order, Tag, OrderTag];

export async function sql(url, text, values) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}

export async function databaseWith(models) {
  const root = newMigrationFolder();
  const directory = join(root, 'migrations');
  mkdirSync(directory);
  const module = models[0].table.schema;
  writeFileSync(
    join(directory, '1_create.ts'),
    firstMigration(
      module,
      models.map((model) => model.table),
    ),
  );
  return createTestDatabase([{ module, directory }]).finally(() =>
    rmSync(root, { recursive: true }),
  );
}

/** A database for this suite, emptied before each test. */
export function useDatabase(models = shopModels, options = {}) {
  const context = {
    in: (tenant, work) => context.db.run(() => withTenant(tenant, work)),
    /** Runs SQL as the superuser, which bypasses mixins and row-level security. */
    peek: (text, values) => sql(context.server.superuserUrl, text, values),
  };
  beforeAll(async () => {
    context.server = await databaseWith(models);
    context.db = new Database({ url: context.server.url, poolSize: 2, ...options });
  });
  beforeEach(() =>
    context.peek(
      `truncate ${models.map(({ table }) => `${table.schema}."${table.name}"`)} cascade`,
    ),
  );
  afterAll(async () => {
    await context.db.close();
    await context.server.drop();
  });
  return context;
}
