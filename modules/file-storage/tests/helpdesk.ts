import { globSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Authenticator, asSystem, defineModule, provide } from '@mortise/core';
import { definePermissions } from '@mortise/core/contracts';
import {
  belongsTo,
  column,
  compose,
  Database,
  definePolicy,
  defineTable,
  files,
  MultiTenant,
  SoftDeletes,
} from '@mortise/db';
import { firstMigration, Migrator } from '@mortise/db/tooling';
import { testApp } from '@mortise/testing';

export const can = definePermissions('support', ['view', 'edit', 'internal']);
const attachments = files({ view: can.view, edit: can.edit });

const TicketTable = defineTable('support', 'ticket', {
  ownerId: column.text(),
  isClosed: column.boolean().default(false),
  attachments,
  notes: files({ view: can.internal, edit: can.internal }),
});
export class Ticket extends compose(TicketTable, SoftDeletes, MultiTenant) {}

const ReplyTable = defineTable('support', 'reply', {
  ticket: belongsTo(() => Ticket).onDelete('cascade'),
  attachments,
});
export class Reply extends compose(ReplyTable, SoftDeletes, MultiTenant) {}

/** Shared by all tenants. */
export class Guide extends defineTable(
  'support',
  'guide',
  { title: column.text(), attachments },
  { global: true },
) {}

/** Its module is not installed. */
export class Stray extends compose(defineTable('absent', 'stray', { attachments }), MultiTenant) {}

definePolicy(Ticket, {
  read: ({ userId }) => ({ ownerId: userId }),
  update: () => ({ isClosed: false }),
});

/** A token of Ada, who holds every permission. It is limited to those in its header. */
const tokens = provide(Authenticator, {}, () => ({
  authenticate: (ctx) =>
    ctx.get('X-Test-Token')
      ? {
          user: { id: 'ada', name: 'Ada' },
          tenant: { id: 'default', name: 'default' },
          grants: { tenant: ['*'], platform: [] },
          limitedTo: ctx.get('X-Test-Token').split(','),
        }
      : undefined,
}));

export async function helpdeskApp(environment = {}) {
  const support = defineModule({ name: 'support', permissions: can, provides: [tokens] });
  const app = await testApp(import.meta.dirname, { with: [support], environment });
  await migrate(app.database.url);
  const system = (work, tenant) => app.run(() => asSystem('A test', work), tenant);
  return {
    app,
    system,
    ada: app.user({ id: 'ada', permissions: [can.view, can.edit] }),
    blobCount: () => globSync(`${app.dataDirectory}/files/*/*`).length,
    async newTicket(tenant) {
      const { id } = await system(() => Ticket.query().insert({ ownerId: 'ada' }), tenant);
      const target = { entity: 'support.ticket', id, field: 'attachments' };
      return { id, target, url: `/api/attachments/support.ticket/${id}/attachments` };
    },
  };
}

export function upload(client, url, content = 'hello', name = 'note.txt') {
  const form = new FormData();
  form.append('file', new File([content], name));
  return client.post(url, form);
}

async function migrate(url) {
  const directory = mkdtempSync(join(tmpdir(), 'migrations-'));
  const tables = [Ticket, Reply, Guide].map(({ table }) => table);
  writeFileSync(join(directory, '1_create.ts'), firstMigration('support', tables));
  await new Migrator(new Database({ url }), [{ module: 'support', directory }])
    .up()
    .finally(() => rmSync(directory, { recursive: true }));
}
