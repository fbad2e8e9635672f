import { column, compose, defineTable, MultiTenant } from '@mortise/db';
import { Kind } from '../contracts.ts';

const EntryTable = defineTable('audit_logs', 'entry', {
  at: column.timestamp().defaultNow(),
  kind: column.enum(Kind.options),
  action: column.text(),
  entity: column.text().nullable(),
  entityId: column.text().nullable().indexed(),
  userId: column.text().nullable(),
  userName: column.text().nullable(),
  requestId: column.text().nullable(),
  before: column.json<Record<string, unknown>>().nullable(),
  after: column.json<Record<string, unknown>>().nullable(),
});

export class Entry extends compose(EntryTable, MultiTenant) {}
