import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asSystem, ConflictError, defineList, defineModule } from '@mortise/core';
import { definePermissions } from '@mortise/core/contracts';
import {
  column,
  compose,
  currentKnex,
  Database,
  definePolicy,
  defineTable,
  MultiTenant,
  Repository,
  SoftDeletes,
} from '@mortise/db';
import { firstMigration, Migrator } from '@mortise/db/tooling';
import { testApp } from '@mortise/testing';

export const can = definePermissions('inbox', ['view', 'edit', 'delete', 'costs', 'notes']);

const TicketTable = defineTable('inbox', 'ticket', {
  subject: column.string(),
  ownerId: column.string(),
  state: column.enum(['open', 'locked']).default('open'),
  reminders: column.integer().default(0),
  cost: column.decimal().nullable(),
});
export class Ticket extends compose(TicketTable, SoftDeletes, MultiTenant) {}
export class Note extends compose(
  defineTable('inbox', 'note', { text: column.string() }),
  MultiTenant,
) {}

definePolicy(Ticket, {
  read: ({ userId }) => ({ ownerId: userId }),
  update: () => ({ state: 'open' }),
  fields: { cost: { read: can.costs } },
});

/** A test sets these to step into an action, or into reading the notes. */
export const hooks = { afterReminder: async (_ticket) => {}, beforeNotes: async () => {} };

const tickets = new Repository(Ticket);

async function remind(id) {
  await Ticket.query().where({ id }).increment('reminders', 1);
  const ticket = await tickets.get(id);
  if (ticket.subject === 'Refused') throw new ConflictError();
  if (ticket.subject === 'Broken') await currentKnex().raw('select from nowhere');
  await hooks.afterReminder(ticket);
}

const ticketList = defineList(Ticket, {
  name: 'inbox',
  title: 'core.ui.details',
  permission: can.view,
  link: '/inbox/:id',
  columns: {
    subject: { sort: true, filter: true, search: true },
    state: { filter: true },
    reminders: { sort: true, filter: true },
    cost: { sort: true, filter: true },
  },
  delete: { permission: can.delete, run: (id) => tickets.delete(id) },
  restore: { permission: can.delete, run: (id) => tickets.restore(id) },
  actions: { remind: { label: 'core.ui.add', permission: can.edit, run: remind } },
});

const noteList = defineList(Note, {
  name: 'inbox.notes',
  title: 'core.ui.all',
  permission: can.notes,
  link: '/inbox/notes/:id',
  columns: { text: { search: true } },
  async read(request) {
    await hooks.beforeNotes();
    return new Repository(Note, { list: noteList }).page(request);
  },
});

export const inbox = defineModule({
  name: 'inbox',
  permissions: can,
  lists: [ticketList, noteList],
});

export async function deskApp(options = {}) {
  const app = await testApp(import.meta.dirname, {
    ...options,
    with: [inbox, ...(options.with ?? [])],
  });
  await migrate(app.database.url);
  return app;
}

/** Ada, in a tenant of her own that has these tickets. They are hers unless they say otherwise. */
export async function newDesk(app, rows = []) {
  const tenant = crypto.randomUUID();
  const system = (work) => app.run(() => asSystem('A test', work), tenant);
  const add = (more) =>
    system(() =>
      Ticket.query().insert(more.map((row) => ({ subject: 'Help', ownerId: 'ada', ...row }))),
    );
  return {
    tenant,
    system,
    add,
    ids: rows.length > 0 ? (await add(rows)).map(({ id }) => id) : [],
    ada: app.user({ id: 'ada', tenant, permissions: ['inbox.*'] }),
    user: (id, permissions) => app.user({ id, tenant, permissions }),
    reminders: async () =>
      (await system(() => Ticket.query().orderBy('id'))).map((each) => each.reminders),
  };
}

async function migrate(url) {
  // A migration with a word index imports `@mortise/db`, which has to resolve from there.
  const directory = mkdtempSync(join(import.meta.dirname, '.migrations-'));
  writeFileSync(
    join(directory, '1_create.ts'),
    firstMigration('inbox', [Ticket.table, Note.table]),
  );
  await new Migrator(new Database({ url }), [{ module: 'inbox', directory }])
    .up()
    .finally(() => rmSync(directory, { recursive: true }));
}
