import { createWriteStream } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { StoreDriver } from './bounded-store.ts';

export function diskStore(directory: string): StoreDriver {
  const pathOf = (key: string) => {
    if (!/^[0-9a-f-]{36}$/.test(key)) throw new Error("A blob's key is a UUID.");
    return join(directory, key.slice(-2), key);
  };
  return {
    async put(key, content, signal) {
      await mkdir(dirname(pathOf(key)), { recursive: true, mode: 0o700 });
      await pipeline(content, createWriteStream(pathOf(key), { flush: true }), { signal });
    },
    get: async (key, range) => (await open(pathOf(key))).createReadStream(range),
    delete: async (key) => rm(pathOf(key), { force: true }),
  };
}
