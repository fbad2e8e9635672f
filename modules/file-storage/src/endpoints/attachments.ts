import { Access, endpoint, NotFoundError } from '@mortise/core';
import { z } from 'zod';
import { getAttachment } from '../attachments/attachment-rows.ts';
import { requireEditable, requireViewable } from '../attachments/record-access.ts';
import { THUMBNAIL_TYPE } from '../attachments/thumbnails.ts';
import { AttachmentOut, Attachments, BlobStore } from '../contracts.ts';
import { receiveFile } from '../receive-file.ts';
import { sendContent } from '../send-file.ts';

// The permission depends on the field, so each handler checks it.
const common = { prefix: '/api/attachments', anyUser: true, allowTokens: true };
const uses = { access: Access, attachments: Attachments, store: BlobStore };

export const listAttachments = endpoint({
  ...common,
  route: 'GET /:entity/:id/:field',
  returns: z.object({ items: z.array(AttachmentOut), canEdit: z.boolean() }),
  uses,
  handle: ({ params, attachments }) => attachments.list(params),
});

export const addAttachment = endpoint({
  ...common,
  route: 'POST /:entity/:id/:field',
  streams: z.object({ file: z.file() }),
  returns: AttachmentOut,
  status: 201,
  uses,
  async handle({ params, ctx, access, attachments }) {
    // As on any endpoint, a caller is refused before the body is parsed.
    await requireEditable(access, params);
    return attachments.add(params, await receiveFile(ctx));
  },
});

export const downloadAttachment = endpoint({
  ...common,
  route: 'GET /:entity/:id/:field/:fileId/content',
  produces: 'application/octet-stream',
  uses,
  async handle({ params, ctx, access, store }) {
    const { owner } = await requireViewable(access, params);
    const { id, name, type, size, createdAt } = await getAttachment(owner, params.fileId);
    const file = { id, name, type, size: Number(size), createdAt };
    await sendContent(ctx, file, (range) => store.get(id, range));
  },
});

export const downloadThumbnail = endpoint({
  ...common,
  route: 'GET /:entity/:id/:field/:fileId/thumbnail',
  produces: THUMBNAIL_TYPE,
  uses,
  async handle({ params, ctx, access, store }) {
    const { owner } = await requireViewable(access, params);
    const {
      thumbnailKey: id,
      thumbnailSize: size,
      createdAt,
    } = await getAttachment(owner, params.fileId);
    if (!id || !size) throw new NotFoundError('file-storage.errors.noThumbnail');
    const file = { id, name: 'thumbnail.webp', type: THUMBNAIL_TYPE, size, createdAt };
    await sendContent(ctx, file, (range) => store.get(id, range));
  },
});

export const removeAttachment = endpoint({
  ...common,
  route: 'DELETE /:entity/:id/:field/:fileId',
  uses,
  handle: ({ params, attachments }) => attachments.remove(params, params.fileId),
});
