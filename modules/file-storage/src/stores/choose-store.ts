import { join } from 'node:path';
import type { Config } from '@mortise/core';
import { z } from 'zod';
import type { BlobStore } from '../contracts.ts';
import { diskStore } from './disk.ts';

const Variables = z.object({
  MORTISE_FILES_DIR: z.string().trim().optional(),
  MORTISE_S3_BUCKET: z.string().trim().optional(),
  MORTISE_S3_ENDPOINT: z.url().optional().describe('an address such as https://s3.example.com'),
  MORTISE_AZURE_CONNECTION: z.string().trim().optional(),
  MORTISE_AZURE_CONTAINER: z.string().trim().default('files'),
  AWS_REGION: z.string().trim().default('us-east-1'),
  AWS_ACCESS_KEY_ID: z.string().trim().optional(),
  AWS_SECRET_ACCESS_KEY: z.string().trim().optional(),
});
export type StoreVariables = z.output<typeof Variables>;

export function chooseStore({ config }: { config: Config }): BlobStore {
  const variables = config.read(Variables);
  if (variables.MORTISE_S3_BUCKET)
    return onDemand(async () => (await import('./s3.ts')).s3Store(variables));
  if (variables.MORTISE_AZURE_CONNECTION)
    return onDemand(async () => (await import('./azure.ts')).azureStore(variables));
  return diskStore(diskFolder(variables, config.dataDir));
}

/** Where the files are, unless a cloud store has them. */
export function localFolder(config: Pick<Config, 'dataDir' | 'read'>): string | undefined {
  const variables = config.read(Variables);
  const isInCloud = variables.MORTISE_S3_BUCKET || variables.MORTISE_AZURE_CONNECTION;
  return isInCloud ? undefined : diskFolder(variables, config.dataDir);
}

function diskFolder({ MORTISE_FILES_DIR }: StoreVariables, dataDir: string): string {
  return MORTISE_FILES_DIR ?? join(dataDir, 'files');
}

/** The cloud clients are large and optional, so only an app that uses one loads it. */
function onDemand(load: () => Promise<BlobStore>): BlobStore {
  let loading: Promise<BlobStore> | undefined;
  const store = () => {
    loading ??= load();
    return loading;
  };
  return {
    put: async (key, content) => (await store()).put(key, content),
    get: async (key, range) => (await store()).get(key, range),
    delete: async (key) => (await store()).delete(key),
  };
}
