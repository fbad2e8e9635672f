import { defineJob } from '@mortise/core/contracts';
import { independently } from '@mortise/db';
import { z } from 'zod';
import type { BlobStore } from './contracts.ts';
import { OrphanBlob } from './models/orphan-blob.ts';

/** Longer than any request may take. */
const GRACE_MS = 2 * 3_600_000;

export const Sweep = defineJob('file-storage.sweep', z.object({}));

/**
 * Records a new blob as an orphan before its first byte is stored, and outside the caller's
 * transaction. So the sweep finds it after a crash or a rollback.
 */
export async function reserveKey(): Promise<string> {
  const removeAfter = new Date(Date.now() + GRACE_MS);
  const { id } = await independently(() => OrphanBlob.query().insert({ removeAfter }));
  return id;
}

export async function removeOrphanBlob(store: BlobStore, key: string): Promise<void> {
  await store.delete(key);
  await independently(() => OrphanBlob.query().deleteById(key));
}

export async function sweepOrphanBlobs(store: BlobStore): Promise<void> {
  const expired = await OrphanBlob.query().where('removeAfter', '<=', new Date());
  for (const { id } of expired) await removeOrphanBlob(store, id);
}
