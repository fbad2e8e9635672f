import { column, compose, defineTable, MultiTenant } from '@mortise/db';
import { type ImportOptions, ImportOut } from '../contracts.ts';
import type { FileSummary } from '../import/file-summary.ts';

const ImportTable = defineTable('import_export', 'import', {
  uploaderId: column.string().indexed(),
  list: column.string(),
  fileName: column.string(),
  format: column.enum(['csv', 'xlsx']),
  state: column.enum(ImportOut.shape.state.options),
  /** Whether to go on to the rows once the file has been read. */
  isStarted: column.boolean(),
  options: column.json<ImportOptions>(),
  summary: column.json<FileSummary>().nullable(),
  /** The number of rows that are done, and so where the next step begins. */
  processed: column.integer().default(0),
  created: column.integer().default(0),
  updated: column.integer().default(0),
  unchanged: column.integer().default(0),
  failed: column.integer().default(0),
  /** Why it is in the state `failed`. */
  failure: column.text().nullable(),
  isResumable: column.boolean().default(false),
  progressedAt: column.timestamp(),
  expiresAt: column.timestamp(),
});

export class Import extends compose(ImportTable, MultiTenant) {}
