import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Authenticator,
  asSystem,
  ConflictError,
  defineList,
  defineModule,
  Grants,
  provide,
  UserLookup,
} from '@mortise/core';
import { definePermissions, field, Member } from '@mortise/core/contracts';
import {
  belongsTo,
  column,
  compose,
  Database,
  definePolicy,
  defineTable,
  MultiTenant,
  manyToMany,
  Repository,
  Versioned,
} from '@mortise/db';
import { firstMigration, Migrator } from '@mortise/db/tooling';
import { testApp } from '@mortise/testing';
import { z } from 'zod';

export const can = definePermissions('stock', ['view', 'create', 'edit', 'export', 'finance']);
const STATES = ['pending', 'paid', 'shipped'];

const TagTable = defineTable('stock', 'tag', {
  name: column.string(),
  isSecret: column.boolean().default(false),
});
export class Tag extends compose(TagTable, MultiTenant) {}

const ItemTable = defineTable('stock', 'item', {
  code: column.string(40).unique(),
  note: column.text().nullable(),
  count: column.integer().nullable(),
  serial: column.bigint().nullable(),
  weight: column.decimal(24, 3).nullable(),
  isActive: column.boolean().default(true),
  state: column.enum(STATES).default('pending'),
  day: column.date().nullable(),
  seenAt: column.timestamp().nullable(),
  data: column.json().nullable(),
  cost: column.decimal().nullable(),
  discount: column.integer().default(0),
  number: column.sequence(),
  kind: belongsTo(() => Tag).nullable(),
  parent: belongsTo(() => Item).nullable(),
  owner: belongsTo(Member).nullable(),
  tags: manyToMany(() => Tag),
});
export class Item extends compose(ItemTable, MultiTenant, Versioned) {}

definePolicy(Tag, { read: ({ can: may }) => may(can.finance) || { isSecret: false } });
definePolicy(Item, {
  read: () => true,
  create: () => true,
  update: () => ({ isActive: true }),
  fields: { cost: { read: can.finance }, discount: { write: can.finance } },
});

const ItemUpdate = z
  .object({
    code: field.string(40),
    note: field.text(50_000).nullable(),
    count: field.integer().nullable(),
    serial: field.bigint().nullable(),
    weight: field.decimal(24, 3).nullable(),
    isActive: z.boolean(),
    state: z.enum(STATES),
    day: field.date().nullable(),
    seenAt: field.timestamp().nullable(),
    data: field.json().nullable(),
    cost: field.decimal().nullable(),
    discount: field.integer(),
    kindId: field.id().nullable(),
    parentId: field.id().nullable(),
    ownerId: z.string().nullable(),
    tagIds: z.array(field.id()),
  })
  .partial();

export const items = new Repository(Item, { labels: ['kind', 'parent', 'owner', 'tags'] });
/** Tests put their faults here. */
export const hooks = { beforeCreate: () => {}, beforeRead: () => {} };

const label = (key) => ({ label: `orders.${key}` });
const itemList = defineList(Item, {
  name: 'stock',
  title: 'orders.menu.orders',
  permission: can.view,
  export: can.export,
  columns: {
    code: { ...label('lines.product'), sort: true, filter: true, search: true },
    note: label('details'),
    count: label('lines.quantity'),
    state: { ...label('fields.status'), choices: 'orders.statuses', filter: true },
    ...Object.fromEntries(
      'serial weight isActive day seenAt data cost discount number kind parent owner tags'
        .split(' ')
        .map((key) => [key, { label: key }]),
    ),
  },
  read: (request) => {
    hooks.beforeRead(request);
    return listed.page(request);
  },
  create: {
    permission: can.create,
    schema: ItemUpdate.extend({ code: field.string(40) }),
    async run(values) {
      await hooks.beforeCreate(values);
      await items.create(values);
      if (values.code === 'refused') throw new ConflictError();
    },
  },
  update: {
    permission: can.edit,
    schema: ItemUpdate,
    run: (id, values) => items.update(id, values),
  },
});
const listed = new Repository(Item, {
  list: itemList,
  labels: ['kind', 'parent', 'owner', 'tags'],
});

/** Signs a plain `fetch` in, since the test client reads a response as text and to its end. */
const tokens = provide(Authenticator, {}, () => ({
  authenticate: (ctx) => (ctx.get('X-Identity') ? JSON.parse(ctx.get('X-Identity')) : undefined),
}));

/** A job looks its user up again, with the permissions that they have by then. */
export const grants = new Map();
const accounts = [
  provide(UserLookup, {}, () => ({ find: async (id) => ({ id, name: id }) })),
  provide(Grants, {}, () => ({ of: (id) => ({ tenant: grants.get(id) ?? [], platform: [] }) })),
];

export async function stockApp(environment = {}) {
  const stock = defineModule({
    name: 'stock',
    permissions: can,
    lists: [itemList],
    provides: [tokens, ...accounts],
  });
  const app = await testApp(import.meta.dirname, { with: ['@mortise/orders', stock], environment });
  await migrate(app.database.url);
  let tenants = 0;

  /** A new tenant, with a user who by default may do all but see costs. */
  function newTenant(permissions = [can.view, can.create, can.edit, can.export, 'orders.*']) {
    const tenant = `tenant-${++tenants}`;
    const system = (work) => app.run(() => asSystem('A test', work), tenant);
    const person = { id: `ada-${tenants}`, name: 'Ada' };
    const identity = {
      user: person,
      tenant: { id: tenant, name: tenant },
      grants: { tenant: permissions, platform: [] },
    };
    const open = (path, headers) =>
      fetch(app.url + path, { headers: { 'X-Identity': JSON.stringify(identity), ...headers } });
    grants.set(person.id, permissions);
    return {
      tenant,
      system,
      open,
      userId: person.id,
      download: async (...request) => Buffer.from(await (await open(...request)).arrayBuffer()),
      user: app.user({ ...person, tenant, permissions }),
      stored: () => system(() => items.list((query) => query.orderBy('code'))),
    };
  }
  return { app, newTenant };
}

async function migrate(url) {
  // Within the workspace, where the migration finds @mortise/db.
  const directory = mkdtempSync(join(import.meta.dirname, '.migrations-'));
  writeFileSync(join(directory, '1_create.ts'), firstMigration('stock', [Tag.table, Item.table]));
  await new Migrator(new Database({ url }), [{ module: 'stock', directory }])
    .up()
    .finally(() => rmSync(directory, { recursive: true }));
}
