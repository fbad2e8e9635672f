import { Audited, column, compose, defineTable, MultiTenant, SoftDeletes } from '@mortise/db';

const FileTable = defineTable(
  'file_storage',
  'file',
  {
    name: column.string(),
    type: column.text(),
    size: column.bigint(),
    folderId: column.reference('folder').nullable(),
  },
  { sorts: ['name', 'size', 'createdAt'] },
);

/** Its id is also its key in the blob store. A soft-deleted file is in the trash. */
export class StoredFile extends compose(FileTable, Audited, SoftDeletes, MultiTenant) {}
