import { pipeline } from 'node:stream';
import { endpoint, view } from '@mortise/core';
import { Level, paged } from '@mortise/core/contracts';
import { stringify } from 'csv-stringify';
import { AuditFilter, AuditLog, AuditQuery, can, EntryOut } from '../contracts.ts';

const uses = { log: AuditLog };

export const listEntries = endpoint({
  route: 'GET /',
  permission: can.view,
  query: AuditQuery,
  returns: paged(EntryOut),
  uses,
  handle: ({ query, log }) => log.page(query),
});

export const exportEntries = endpoint({
  route: 'GET /export',
  permission: can.export,
  query: AuditFilter,
  produces: 'text/csv',
  uses,
  handle: ({ query, ctx, log }) => {
    // For spreadsheets: the byte-order mark gives the encoding, and no cell runs as a formula.
    const csv = stringify({
      bom: true,
      escape_formulas: true,
      header: true,
      record_delimiter: 'windows',
      quoted_match: /[\r\n;\t]/,
      columns: Object.keys(EntryOut.omit({ labels: true }).shape),
      cast: { date: (at) => at.toISOString() },
    });
    const entries = log.read(query);
    ctx.attachment('audit-log.csv');
    ctx.body = pipeline(entries, csv, (error) => {
      if (error) ctx.res.destroy();
    });
  },
});

export const browse = view({
  route: 'GET /',
  page: 'audit-logs/browse',
  permission: can.view,
  query: AuditQuery,
  props: { level: Level, entries: paged(EntryOut) },
  uses,
  handle: ({ query, log }) => ({ level: query.level, entries: () => log.page(query) }),
});
