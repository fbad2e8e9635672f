import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { type Using, using } from '@mortise/core';
import { BlobStore } from '../contracts.ts';

/** No file has this key, and all hosts share it. */
const KEY = '00000000-0000-4000-8000-000000000000';
const CONTENT = Buffer.from('Read by the health check. Written again if it is removed.\n');
const CACHE_MS = 5000;

const cachedChecks = new WeakMap<BlobStore, Promise<void>>();

/** The store's health check. Its result is cached briefly, since probes are frequent. */
export const checkStore: Using<Promise<void>> = using({ store: BlobStore }, ({ store }) => {
  const cached = cachedChecks.get(store);
  if (cached) return cached;
  const checking = probe(store).finally(() => {
    setTimeout(() => cachedChecks.delete(store), CACHE_MS).unref();
  });
  cachedChecks.set(store, checking);
  return checking;
});

/** Writes only when it must, so that a versioned bucket does not fill up. */
async function probe(store: BlobStore): Promise<void> {
  const read = async () => buffer(await store.get(KEY));
  try {
    await read();
  } catch {
    await store.put(KEY, Readable.from([CONTENT]));
    await read();
  }
}
