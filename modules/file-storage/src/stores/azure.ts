import { Readable } from 'node:stream';
import { BlobServiceClient } from '@azure/storage-blob';
import type { BlobStore } from '../contracts.ts';
import type { StoreVariables } from './choose-store.ts';

const BLOCK_BYTES = 4 * 1024 * 1024;

export function azureStore({
  MORTISE_AZURE_CONNECTION = '',
  MORTISE_AZURE_CONTAINER,
}: StoreVariables): BlobStore {
  const container =
    BlobServiceClient.fromConnectionString(MORTISE_AZURE_CONNECTION).getContainerClient(
      MORTISE_AZURE_CONTAINER,
    );
  return {
    async put(key, content) {
      await container
        .getBlockBlobClient(key)
        .uploadStream(Readable.from(content, { objectMode: false }), BLOCK_BYTES, 2);
    },
    async get(key, range) {
      const { readableStreamBody } = await container
        .getBlobClient(key)
        .download(range?.start, range && range.end - range.start + 1);
      return readableStreamBody as Readable;
    },
    async delete(key) {
      await container.getBlobClient(key).deleteIfExists();
    },
  };
}
