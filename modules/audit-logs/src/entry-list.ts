import { defineList } from '@mortise/core';
import { AuditFilter, can } from './contracts.ts';
import { EntryReader, EntryRow } from './entry-reader.ts';
import { Entry } from './models/entry.ts';

// Every write of the app appends an entry, and pays for each index here.
const unindexed = { filter: true, indexed: false } as const;

export const entryList = defineList(Entry, {
  name: 'audit-logs',
  permission: can.view,
  export: can.export,
  // `/api/audit-logs/export` is a route of its own, with other columns.
  api: '/api/audit-logs/entries',
  page: '/admin/audit-logs',
  columns: {
    at: { sort: true, filter: true, label: 'audit-logs.when' },
    userName: { ...unindexed, search: true, label: 'audit-logs.who' },
    userId: { ...unindexed, hidden: true },
    kind: { filter: true, hidden: true, label: 'audit-logs.kind', choices: 'audit-logs.kinds' },
    action: { ...unindexed, search: true, label: 'audit-logs.what' },
    entity: { ...unindexed, search: true },
    // The model's own index serves this filter.
    entityId: { ...unindexed, search: true, hidden: true },
    before: { hidden: true },
    after: { label: 'audit-logs.details' },
    requestId: { ...unindexed, hidden: true },
  },
  row: EntryRow,
  parameters: AuditFilter.omit({ search: true, timeZone: true }).shape,
  uses: { reader: EntryReader },
  read: (request, { reader }) => reader.list(request),
});
