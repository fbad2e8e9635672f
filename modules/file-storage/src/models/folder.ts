import { Audited, column, compose, defineTable, MultiTenant } from '@mortise/db';

const FolderTable = defineTable('file_storage', 'folder', {
  name: column.string(),
  parentId: column.reference('folder').nullable(),
});

export class Folder extends compose(FolderTable, Audited, MultiTenant) {}
