import { NotFoundError } from '@mortise/core';
import type { TableQuery } from '@mortise/db';
import type { BlobStore } from '../contracts.ts';
import { Attachment } from '../models/attachment.ts';
import { releaseBlobs } from '../orphan-blobs.ts';
import type { Owner } from './record-access.ts';

export async function getAttachment(owner: Owner, fileId: string): Promise<Attachment> {
  const attachment = Attachment.table.fitsId(fileId)
    ? await Attachment.query().findOne({ ...owner, id: fileId })
    : undefined;
  if (!attachment) throw new NotFoundError('file-storage.errors.notFound');
  return attachment;
}

/** Deletes the rows at once, and their content and thumbnails after the commit. */
export async function deleteAttachments(
  store: BlobStore,
  rows: TableQuery<Attachment>,
): Promise<void> {
  const deleted = await rows.delete().returning(['id', 'thumbnailKey']);
  const keys = deleted.flatMap(({ id, thumbnailKey }) => (thumbnailKey ? [id, thumbnailKey] : id));
  await releaseBlobs(store, keys);
}

export function purgeAttachments(
  store: BlobStore,
  { entity, ids }: { entity: string; ids: readonly string[] },
): Promise<void> {
  // One parameter, however many records there are.
  const rows = Attachment.query().where({ entity }).whereRaw('record_id = any(?)', [ids]);
  return deleteAttachments(store, rows);
}
