import { column, compose, defineTable, MultiTenant } from '@mortise/db';

const AttachmentTable = defineTable(
  'file_storage',
  'attachment',
  {
    entity: column.text(),
    recordId: column.text(),
    field: column.text(),
    name: column.string(),
    type: column.text(),
    size: column.bigint(),
    thumbnailKey: column.uuid().nullable(),
    thumbnailSize: column.integer().nullable(),
    createdAt: column.timestamp().defaultNow(),
  },
  { indexes: [['entity', 'recordId']] },
);

/**
 * Its id is also its key in the blob store. It is not `Audited`, since the audit log would show
 * its name to readers who cannot see its record.
 */
export class Attachment extends compose(AttachmentTable, MultiTenant) {}
