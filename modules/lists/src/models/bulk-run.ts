import { column, compose, defineTable, MultiTenant } from '@mortise/db';
import { RUN_STATES, type SkippedRow } from '../schemas.ts';

export interface PendingRow {
  readonly id: string;
  readonly label?: string;
}

const BulkRunTable = defineTable('lists', 'bulk_run', {
  list: column.text(),
  action: column.text(),
  userId: column.text(),
  state: column.enum(RUN_STATES),
  /** The rows to do next. */
  pending: column.json<PendingRow[]>(),
  /** What chooses the rows after those, from `cursor` on. */
  selection: column.json<Record<string, unknown>>(),
  cursor: column.text().nullable(),
  totalCount: column.integer(),
  doneCount: column.integer(),
  skippedCount: column.integer(),
  skipped: column.json<SkippedRow[]>(),
  startedAt: column.timestamp().defaultNow(),
});

export class BulkRun extends compose(BulkRunTable, MultiTenant) {}
