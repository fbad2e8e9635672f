import { column, compose, defineTable, MultiTenant } from '@mortise/db';

const ChunkTable = defineTable('import_export', 'chunk', {
  importId: column.reference('import'),
  position: column.integer(),
  base64: column.text(),
});

/** A piece of an uploaded file. */
export class Chunk extends compose(ChunkTable, MultiTenant) {}
