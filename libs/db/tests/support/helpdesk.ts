import {
  Audited,
  belongsTo,
  column,
  compose,
  currentKnex,
  Database,
  definePolicy,
  defineTable,
  hasMany,
  MultiTenant,
  manyToMany,
  ownedBy,
  SoftDeletes,
  Versioned,
  withTenant,
} from '@mortise/db';
import { withActor, withImplicitTables } from '@mortise/db/tooling';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { databaseWith, sql } from './shop.ts';

const all = [Audited, SoftDeletes, MultiTenant, Versioned];

export class Client extends compose(
  defineTable('desk_clients', 'client', { name: column.string(), email: column.text().nullable() }),
  ...all,
) {}
export const ClientEntity = {
  name: 'desk_clients.client',
  label: 'name',
  search: ['name', 'email'],
  permission: 'clients.view',
};

export class Label extends compose(
  defineTable('desk', 'label', { name: column.string() }),
  ...all,
) {}

export class Project extends compose(
  defineTable('desk', 'project', {
    name: column.string(),
    parent: belongsTo(() => Project)
      .nullable()
      .onDelete('cascade'),
    tickets: hasMany(() => Ticket, { inverseOf: 'project' }),
  }),
  ...all,
) {}

export class Category extends compose(
  defineTable('desk', 'category', {
    name: column.string(),
    tickets: manyToMany(() => Ticket, { inverseOf: 'categories' }),
  }),
  ...all,
) {}

export class Ticket extends compose(
  defineTable('desk', 'ticket', {
    subject: column.string().default('Help'),
    number: column.sequence(),
    agent: column.text().nullable(),
    cost: column.decimal(8, 2).nullable(),
    isUrgent: column.boolean().default(false),
    isClosed: column.boolean().default(false),
    client: belongsTo(ClientEntity).nullable(),
    reseller: belongsTo(ClientEntity).nullable().onDelete('setNull'),
    project: belongsTo(() => Project)
      .nullable()
      .onDelete('cascade'),
    movedFrom: belongsTo(() => Project)
      .nullable()
      .onDelete('setNull'),
    comments: hasMany(() => Comment),
    labels: manyToMany(() => Label),
    categories: manyToMany(() => Category).onDelete('cascade'),
  }),
  ...all,
) {}

export class Comment extends compose(
  defineTable('desk', 'comment', {
    ticket: belongsTo(() => Ticket).onDelete('cascade'),
    project: belongsTo(() => Project)
      .nullable()
      .onDelete('cascade'),
    text: column.string(20),
    extra: column.json().nullable(),
  }),
  ...all,
) {}

definePolicy(Ticket, {
  ...ownedBy('agent', { unless: 'desk.manageAll' }),
  update: ({ can }) => can('desk.manageAll') || { isClosed: false },
  updateTo: ({ can, userId }) => can('desk.manageAll') || { agent: userId },
  fields: { cost: { read: 'desk.costs' }, isUrgent: { write: 'desk.escalate' } },
});
definePolicy(Comment, { follows: 'ticket' });

const SCHEMAS = [[Label, Project, Category, Ticket, Comment], [Client]];

/** Two modules, each in a database of its own, emptied before each test. */
export function useHelpdesk() {
  const servers = [];
  const context = {
    as: (userId, permissions, work, tenant = 'acme') => {
      const can = (permission) => permissions.includes('*') || permissions.includes(permission);
      return context.db.run(() => withActor({ userId, can }, () => withTenant(tenant, work)));
    },
    asManager: (work, tenant) => context.as('manager', ['*'], work, tenant),
    /** Runs SQL on the helpdesk's database as the superuser. */
    peek: (text, values) => sql(servers[0].superuserUrl, text, values),
  };
  beforeAll(async () => {
    for (const models of SCHEMAS) servers.push(await databaseWith(models));
    const schemaUrls = { desk_clients: servers[1].url };
    context.db = new Database({ url: servers[0].url, schemaUrls });
  });
  beforeEach(async () => {
    for (const [index, models] of SCHEMAS.entries()) {
      const tables = withImplicitTables(models.map(({ table }) => table));
      await sql(servers[index].superuserUrl, `truncate ${tables.map(({ fullName }) => fullName)}`);
    }
  });
  afterAll(async () => {
    await context.db.close();
    for (const server of servers) await server.drop();
  });
  return context;
}

/** The number of statements that `work` sends to both databases. */
export async function countQueries(work) {
  const instances = [currentKnex('desk'), currentKnex('desk_clients')];
  let count = 0;
  const listener = () => count++;
  for (const knex of instances) knex.on('query', listener);
  await work();
  for (const knex of instances) knex.off('query', listener);
  return count;
}
