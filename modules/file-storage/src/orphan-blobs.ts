import { defineJob } from '@mortise/core/contracts';
import { afterCommit, independently } from '@mortise/db';
import { z } from 'zod';
import type { BlobStore } from './contracts.ts';
import { OrphanBlob } from './models/orphan-blob.ts';

/** Longer than any request may take. */
const GRACE_MS = 2 * 3_600_000;
const BATCH_SIZE = 1000;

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

/** Removes blobs after the commit. The sweep takes those that fail, and all beyond one batch. */
export async function releaseBlobs(store: BlobStore, keys: readonly string[]): Promise<void> {
  if (keys.length === 0) return;
  const orphans = keys.map((id) => ({ id, removeAfter: new Date() }));
  for (let start = 0; start < orphans.length; start += BATCH_SIZE)
    await OrphanBlob.query().insert(orphans.slice(start, start + BATCH_SIZE));
  await afterCommit(async () => {
    for (const key of keys.slice(0, BATCH_SIZE)) await removeOrphanBlob(store, key);
  });
}

export async function removeOrphanBlob(store: BlobStore, key: string): Promise<void> {
  await store.delete(key);
  await independently(() => OrphanBlob.query().deleteById(key));
}

export async function sweepOrphanBlobs(store: BlobStore): Promise<void> {
  const expired = await OrphanBlob.query().where('removeAfter', '<=', new Date());
  for (const { id } of expired) await removeOrphanBlob(store, id);
}
