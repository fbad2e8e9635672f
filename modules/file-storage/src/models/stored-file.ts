import { Audited, column, compose, defineTable, MultiTenant, SoftDeletes } from '@mortise/db';

const FolderTable = defineTable('file_storage', 'folder', {
  name: column.string(),
  parentId: column.reference('folder').nullable(),
});
export class Folder extends compose(FolderTable, Audited, MultiTenant) {}

/** Its id is also its key in the store. A deleted one is in the trash. */
const FileTable = defineTable('file_storage', 'file', {
  name: column.string(),
  type: column.text(),
  size: column.bigint(),
  folderId: column.reference('folder').nullable(),
});
export class StoredFile extends compose(FileTable, Audited, SoftDeletes, MultiTenant) {}

/** A blob, under this id, that no file owns yet or any more. */
export class LooseBlob extends defineTable(
  'file_storage',
  'loose_blob',
  { removeAfter: column.timestamp() },
  { global: true },
) {}
