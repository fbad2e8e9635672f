import { join } from 'node:path';
import type { Config, Logger } from '@mortise/core';
import { SetupError } from '@mortise/core/tooling';
import type { BlobStore } from '../contracts.ts';
import { boundedStore, type StoreDriver } from './bounded-store.ts';
import { diskStore } from './disk.ts';
import { readVariables, type StoreVariables } from './variables.ts';

export function chooseStore({ config, logger }: { config: Config; logger: Logger }): BlobStore {
  const variables = readVariables(config);
  const load = chooseDriver(variables, config.dataDir);
  let loading: Promise<StoreDriver> | undefined;
  const loadOnce = () => {
    loading ??= load();
    return loading;
  };
  return boundedStore(loadOnce, variables.MORTISE_FILES_TIMEOUT_SECONDS * 1000, logger);
}

/** Where the files are, unless a cloud store has them. */
export function localFolder(config: Pick<Config, 'dataDir' | 'read'>): string | undefined {
  const variables = readVariables(config);
  const isInCloud = variables.MORTISE_S3_BUCKET || variables.MORTISE_AZURE_CONNECTION;
  return isInCloud ? undefined : diskFolder(variables, config.dataDir);
}

/** The cloud clients are large and optional, so only an app that uses one loads it. */
function chooseDriver(variables: StoreVariables, dataDir: string): () => Promise<StoreDriver> {
  if (variables.MORTISE_S3_BUCKET) {
    requirePackages('MORTISE_S3_BUCKET', ['@aws-sdk/client-s3', '@aws-sdk/lib-storage']);
    return async () => (await import('./s3.ts')).s3Store(variables);
  }
  if (variables.MORTISE_AZURE_CONNECTION) {
    requirePackages('MORTISE_AZURE_CONNECTION', ['@azure/storage-blob']);
    return async () => (await import('./azure.ts')).azureStore(variables);
  }
  return async () => diskStore(diskFolder(variables, dataDir));
}

function diskFolder({ MORTISE_FILES_DIR }: StoreVariables, dataDir: string): string {
  return MORTISE_FILES_DIR ?? join(dataDir, 'files');
}

function requirePackages(variable: string, names: readonly string[]): void {
  try {
    for (const name of names) import.meta.resolve(name);
  } catch {
    throw new SetupError(
      `${variable} is set, but the store's client is not installed. Run:\n` +
        `  npm install ${names.join(' ')} --workspace apps/host`,
    );
  }
}
