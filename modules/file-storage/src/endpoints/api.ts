import { endpoint, Secrets, TenantStatus } from '@mortise/core';
import { field, paged } from '@mortise/core/contracts';
import { withTenant } from '@mortise/db';
import { z } from 'zod';
import {
  can,
  FileName,
  FileOut,
  FileQuery,
  Files,
  FileUpdate,
  FolderCreate,
  FolderOut,
} from '../contracts.ts';
import { readLinkToken } from '../file-links.ts';
import { folders, foldersIn } from '../folders.ts';
import { receiveFile } from '../receive-file.ts';
import { sendFile } from '../send-file.ts';

const uses = { files: Files };
const produces = 'application/octet-stream';
const DAY = 86_400;

export const listFiles = endpoint({
  route: 'GET /',
  permission: can.view,
  query: FileQuery,
  returns: paged(FileOut),
  uses,
  handle: ({ query, files }) => files.page(query),
});

export const getFile = endpoint({
  route: 'GET /:id',
  permission: can.view,
  returns: FileOut,
  uses,
  handle: ({ params, files }) => files.get(params.id),
});

export const uploadFile = endpoint({
  route: 'POST /',
  permission: can.upload,
  query: z.object({ folderId: field.id().optional(), name: FileName.optional() }),
  streams: z.object({ file: z.file() }),
  returns: FileOut,
  status: 201,
  uses,
  async handle({ query, ctx, files }) {
    const { name, content } = await receiveFile(ctx);
    return files.save({ name: query.name ?? name, folderId: query.folderId, content });
  },
});

export const downloadFile = endpoint({
  route: 'GET /:id/content',
  permission: can.view,
  produces,
  uses,
  handle: ({ params, ctx, files }) => sendFile(ctx, files, params.id),
});

export const updateFile = endpoint({
  route: 'PATCH /:id',
  permission: can.upload,
  body: FileUpdate,
  returns: FileOut,
  uses,
  handle: ({ params, body, files }) => files.update(params.id, body),
});

export const trashFile = endpoint({
  route: 'DELETE /:id',
  permission: can.delete,
  uses,
  handle: ({ params, files }) => files.trash(params.id),
});

export const restoreFile = endpoint({
  route: 'POST /:id/restore',
  permission: can.delete,
  uses,
  handle: ({ params, files }) => files.restore(params.id),
});

export const purgeFile = endpoint({
  route: 'DELETE /trash/:id',
  permission: can.delete,
  uses,
  handle: ({ params, files }) => files.purge(params.id),
});

export const shareFile = endpoint({
  route: 'POST /:id/link',
  permission: can.share,
  body: z.object({
    seconds: z
      .int()
      .min(1)
      .max(30 * DAY)
      .default(DAY),
  }),
  returns: z.object({ link: z.string() }),
  uses,
  handle: async ({ params, body, files }) => ({ link: await files.link(params.id, body.seconds) }),
});

export const downloadSharedFile = endpoint({
  route: 'GET /shared',
  public: true,
  query: z.object({ token: z.string().max(1000) }),
  produces,
  uses: { ...uses, secrets: Secrets, tenants: TenantStatus },
  handle: async ({ query, ctx, files, secrets, tenants }) => {
    const shared = await readLinkToken({ secrets, tenants }, query.token);
    await withTenant(shared.tenantId, () => sendFile(ctx, files, shared.id));
  },
});

export const listFolders = endpoint({
  route: 'GET /folders',
  permission: can.view,
  query: z.object({ parentId: field.id().optional() }),
  returns: z.array(FolderOut),
  handle: ({ query }) => foldersIn(query.parentId),
});

export const createFolder = endpoint({
  route: 'POST /folders',
  permission: can.upload,
  body: FolderCreate,
  returns: FolderOut,
  status: 201,
  handle: ({ body }) => folders.create(body),
});

export const deleteFolder = endpoint({
  route: 'DELETE /folders/:id',
  permission: can.delete,
  handle: ({ params }) => folders.delete(params.id),
});
