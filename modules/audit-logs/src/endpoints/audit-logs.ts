import { pipeline } from 'node:stream';
import { endpoint, fileResponse, Lists, view } from '@mortise/core';
import { Level, paged } from '@mortise/core/contracts';
import { stringify } from 'csv-stringify';
import { AuditFilter, AuditLog, AuditQuery, can, EntryOut } from '../contracts.ts';
import { entryList } from '../entry-list.ts';
import { EntryRow } from '../entry-reader.ts';

const uses = { log: AuditLog };
const { filter } = entryList.selection.shape;

export const listEntries = endpoint({
  route: 'GET /',
  permission: can.view,
  query: AuditQuery.extend({ filter }),
  returns: paged(EntryOut),
  uses,
  handle: ({ query, log }) => log.page(query),
});

export const findEntries = endpoint({
  route: 'GET /entries',
  permission: can.view,
  query: entryList.query,
  returns: paged(EntryRow),
  uses: { lists: Lists },
  handle: ({ query, lists }) => lists.read(entryList, query),
});

export const exportEntries = endpoint({
  route: 'GET /export',
  permission: can.export,
  query: AuditFilter.extend({ filter }),
  produces: 'text/csv',
  uses,
  handle: ({ query, log }) => {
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
    // An error reaches the response through the stream.
    return fileResponse(() => pipeline(entries, csv, () => {}), { name: 'audit-log.csv' });
  },
});

export const browse = view({
  route: 'GET /',
  page: 'audit-logs/browse',
  permission: can.view,
  query: entryList.pageQuery,
  props: { level: Level, entries: entryList.props },
  uses: { lists: Lists },
  handle: ({ query, lists }) => ({
    level: query.level,
    entries: () => lists.show(entryList, query),
  }),
});
