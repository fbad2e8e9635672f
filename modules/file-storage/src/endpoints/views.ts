import { action, back, view } from '@mortise/core';
import { paged } from '@mortise/core/contracts';
import { z } from 'zod';
import { can, FileOut, FileQuery, Files, FolderCreate, FolderOut } from '../contracts.ts';
import { folders, foldersIn, pathTo } from '../folders.ts';

const uses = { files: Files };
const deleting = { permission: can.delete, uses };

export const manager = view({
  route: 'GET /',
  page: 'file-storage/manager',
  permission: can.view,
  query: FileQuery,
  props: {
    trash: z.boolean(),
    path: z.array(FolderOut),
    folders: z.array(FolderOut),
    files: paged(FileOut),
  },
  uses,
  handle: ({ query, files }) => ({
    trash: query.trash,
    path: () => pathTo(query.folderId),
    folders: () => (query.trash ? [] : foldersIn(query.folderId)),
    files: () => files.page(query),
  }),
});

export const submitFolder = action({
  route: 'POST /folders',
  permission: can.upload,
  body: FolderCreate,
  handle: ({ body }) => folders.create(body),
});

export const submitFolderDeletion = action({
  ...deleting,
  route: 'DELETE /folders/:id',
  handle: ({ params }) => folders.delete(params.id),
});

export const submitTrash = action({
  ...deleting,
  route: 'DELETE /:id',
  handle: ({ params, files }) => files.trash(params.id),
});

export const submitRestore = action({
  ...deleting,
  route: 'POST /:id/restore',
  handle: ({ params, files }) => files.restore(params.id),
});

export const submitPurge = action({
  ...deleting,
  route: 'DELETE /trash/:id',
  handle: ({ params, files }) => files.purge(params.id),
});

export const submitShare = action({
  route: 'POST /:id/link',
  permission: can.share,
  uses,
  handle: async ({ params, files }) =>
    back({ flash: { link: await files.link(params.id, 86_400) } }),
});
