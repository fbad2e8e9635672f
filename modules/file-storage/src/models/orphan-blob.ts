import { column, defineTable } from '@mortise/db';

/** A blob that no file refers to: an upload in progress, a failed one, or a purged file's content. */
export class OrphanBlob extends defineTable(
  'file_storage',
  'loose_blob',
  { removeAfter: column.timestamp() },
  { global: true },
) {}
