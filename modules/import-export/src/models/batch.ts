import { column, compose, defineTable, MultiTenant } from '@mortise/db';
import type { FileRow } from '../files/cell.ts';

const BatchTable = defineTable('import_export', 'batch', {
  importId: column.reference('import'),
  /** The number of rows in earlier batches. */
  position: column.integer(),
  rows: column.json<FileRow[]>(),
});

/** Rows as they were read, so that no step has to parse the file from its beginning. */
export class Batch extends compose(BatchTable, MultiTenant) {}
