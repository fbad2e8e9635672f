import { Database } from '@mortise/db';
import { connectionOptions, schemaOf, startEmbeddedPostgres } from '@mortise/db/tooling';
import { z } from 'zod';
import { type HostConfig, postgresUrl } from '../kernel/config/config.ts';
import { parseEnvironment } from '../kernel/config/environment.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import type { LoadedModule } from '../modules/loading/load-module.ts';

const OWN_URL = 'MORTISE_DATABASE_URL_';

export interface OpenDatabase {
  readonly database: Database;
  close(): Promise<void>;
}

/** Connects to `DATABASE_URL`, or starts the embedded server without one. */
export async function openDatabase(
  config: HostConfig,
  modules: readonly Pick<LoadedModule, 'name'>[],
  onError?: (error: unknown) => void,
): Promise<OpenDatabase> {
  if (config.DATABASE_URL) checkUrl('DATABASE_URL', config.DATABASE_URL);
  const schemaUrls = ownUrls(config, modules);
  const embedded = config.DATABASE_URL
    ? undefined
    : await startEmbeddedPostgres(config.MORTISE_DATA_DIR);
  const url = config.DATABASE_URL ?? embedded?.url ?? '';
  const database = new Database({ url, poolSize: config.MORTISE_POOL_SIZE, schemaUrls, onError });
  return { database, close: () => database.close().finally(() => embedded?.stop()) };
}

function checkUrl(variable: string, url: string): void {
  try {
    connectionOptions(url);
  } catch (error) {
    throw new SetupError(`${variable}: ${(error as Error).message}`);
  }
}

function ownUrls(
  { environment }: HostConfig,
  modules: readonly Pick<LoadedModule, 'name'>[],
): Record<string, string> {
  const schemas = modules.map(({ name }) => schemaOf(name));
  const entries = Object.keys(environment)
    .filter((name) => name.startsWith(OWN_URL))
    .flatMap((name) => {
      const schema = name.slice(OWN_URL.length).toLowerCase();
      const url = parseEnvironment(z.object({ [name]: postgresUrl }), environment)[name];
      // A misspelt name would quietly put the module's data in the main database.
      if (url && !schemas.includes(schema))
        throw new SetupError(`${name} names no installed module. Correct or unset it.`);
      if (url) checkUrl(name, url);
      return url ? [[schema, url]] : [];
    });
  return Object.fromEntries(entries);
}
