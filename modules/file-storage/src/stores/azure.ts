import { Readable } from 'node:stream';
import { BlobServiceClient } from '@azure/storage-blob';
import type { StoreDriver } from './bounded-store.ts';
import type { StoreVariables } from './variables.ts';

const BLOCK_BYTES = 4 * 1024 * 1024;
/** The SDK's default retry delays add up to 16 s, for which a request would wait. */
const retryOptions = { maxTries: 3, retryDelayInMs: 200 };

export function azureStore({
  MORTISE_AZURE_CONNECTION = '',
  MORTISE_AZURE_CONTAINER = 'files',
}: StoreVariables): StoreDriver {
  const service = BlobServiceClient.fromConnectionString(MORTISE_AZURE_CONNECTION, {
    retryOptions,
  });
  const container = service.getContainerClient(MORTISE_AZURE_CONTAINER);
  return {
    async put(key, content, abortSignal) {
      const body = Readable.from(content, { objectMode: false });
      await container.getBlockBlobClient(key).uploadStream(body, BLOCK_BYTES, 2, { abortSignal });
    },
    async get(key, range, abortSignal) {
      // The SDK would resume a broken download after its reader has gone, and leak the socket.
      const options = { abortSignal, maxRetryRequests: 0 };
      const { readableStreamBody } = await container
        .getBlobClient(key)
        .download(range?.start, range && range.end - range.start + 1, options);
      return readableStreamBody as Readable;
    },
    async delete(key, abortSignal) {
      await container.getBlobClient(key).deleteIfExists({ abortSignal });
    },
  };
}
