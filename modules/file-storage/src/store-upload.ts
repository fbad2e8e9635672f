import type { Settings } from '@mortise/core';
import { currentTenantId, holdLock } from '@mortise/db';
import type { BlobStore } from './contracts.ts';
import { InspectedUpload, quotaError } from './inspect-upload.ts';
import { Attachment } from './models/attachment.ts';
import { OrphanBlob } from './models/orphan-blob.ts';
import { StoredFile } from './models/stored-file.ts';
import { removeOrphanBlob, reserveKey } from './orphan-blobs.ts';
import { allowedTypes, maxMegabytes, quotaMegabytes } from './settings.ts';

export interface Upload {
  readonly name: string;
  readonly content: AsyncIterable<Uint8Array>;
}

export interface StoredBlob {
  readonly id: string;
  readonly type: string;
  readonly size: number;
}

type Sum = [{ sum: string | null }];

/**
 * Streams content into the store, within the limits on size and type. `saveRow` must call
 * `claimBlob`. If either step fails, the blob is removed.
 */
export async function storeUpload<T>(
  { store, settings }: { store: BlobStore; settings: Settings },
  { name, content }: Upload,
  saveRow: (blob: StoredBlob) => Promise<T>,
): Promise<T> {
  const upload = new InspectedUpload(name, content, {
    maxBytes: (await settings.get(maxMegabytes)) * 1e6,
    freeBytes: await freeBytes(settings),
    allowedTypes: await settings.get(allowedTypes),
  });
  const id = await reserveKey();
  try {
    await store.put(id, upload);
    return await saveRow({ id, type: upload.type as string, size: upload.size });
  } catch (error) {
    // If this fails too, the hourly sweep removes the blob.
    await removeOrphanBlob(store, id).catch(() => {});
    throw upload.failure ?? error;
  }
}

/** Keeps a blob from the sweep, if it still fits the quota. Call it before its row is inserted. */
export async function claimBlob(settings: Settings, { id, size }: StoredBlob): Promise<void> {
  // Check the quota again under a lock, since concurrent uploads all saw the same free space.
  await holdLock(`file-storage ${currentTenantId()}`, 'file_storage');
  if (size > (await freeBytes(settings))) throw quotaError();
  await OrphanBlob.query().deleteById(id);
}

/** What is left of the tenant's quota. The trash and soft-deleted records count against it. */
async function freeBytes(settings: Settings): Promise<number> {
  const [files] = await StoredFile.query().withDeleted().sum('size').castTo<Sum>();
  const [attachments] = await Attachment.query().sum('size').castTo<Sum>();
  const usedBytes = Number(files.sum) + Number(attachments.sum);
  return (await settings.get(quotaMegabytes)) * 1e6 - usedBytes;
}
