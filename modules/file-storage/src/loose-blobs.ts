import { defineJob } from '@mortise/core/contracts';
import { independently } from '@mortise/db';
import { z } from 'zod';
import type { BlobStore } from './contracts.ts';
import { LooseBlob } from './models/stored-file.ts';

/** Longer than any request may take. */
const GRACE_MS = 2 * 3_600_000;

export const Sweep = defineJob('file-storage.sweep', z.object({}));

/** Noted before the first byte is stored, so that no crash or rollback leaves a blob unknown. */
export async function reserveKey(): Promise<string> {
  return (
    await independently(() =>
      LooseBlob.query().insert({ removeAfter: new Date(Date.now() + GRACE_MS) }),
    )
  ).id;
}

export async function removeLooseBlob(store: BlobStore, key: string): Promise<void> {
  await store.delete(key);
  await independently(() => LooseBlob.query().deleteById(key));
}

export async function sweepLooseBlobs(store: BlobStore): Promise<void> {
  for (const { id } of await LooseBlob.query().where('removeAfter', '<=', new Date()))
    await removeLooseBlob(store, id);
}
