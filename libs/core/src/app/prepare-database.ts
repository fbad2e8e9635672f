import type { Database } from '@mortise/db';
import { isUnverified, Migrator, schemaOf } from '@mortise/db/tooling';
import type { HostConfig } from '../kernel/config/config.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import { type LoadedModule, migrationsOf } from '../modules/loading/load-module.ts';
import type { Logger } from '../services/logging/logger.ts';

interface Dependencies {
  readonly config: Pick<HostConfig, 'MORTISE_MIGRATE' | 'MORTISE_MULTI_TENANT'>;
  readonly database: Database;
  readonly modules: readonly LoadedModule[];
  readonly logger: Logger;
}

export async function prepareDatabase(dependencies: Dependencies): Promise<void> {
  if (dependencies.config.MORTISE_MULTI_TENANT) await dependencies.database.requireConfinedRole();
  await migrate(dependencies);
  warnOfUnverifiedServers(dependencies);
}

function warnOfUnverifiedServers({ database, modules, logger }: Dependencies): void {
  const variables = new Map([[database.urlOf(), 'DATABASE_URL']]);
  for (const schema of modules.map(({ name }) => schemaOf(name))) {
    const url = database.urlOf(schema);
    if (!variables.has(url)) variables.set(url, `MORTISE_DATABASE_URL_${schema.toUpperCase()}`);
  }
  for (const [url, variable] of variables) {
    if (!isUnverified(url)) continue;
    logger.warn(
      `${variable}: the connection is encrypted, but the server's certificate is not verified. ` +
        "Use sslmode=verify-full, with sslrootcert=<file> for your provider's CA.",
    );
  }
}

async function migrate({ config, database, modules, logger }: Dependencies): Promise<void> {
  const migrator = new Migrator(database, migrationsOf(modules));
  if (config.MORTISE_MIGRATE) {
    const applied = await migrator.up();
    if (applied.length > 0) logger.info(`Applied ${applied.length} of the migrations`);
    return;
  }
  const pending = (await migrator.status()).flatMap(({ module, pending }) =>
    pending.map((name) => `${module}/${name}`),
  );
  if (pending.length === 0) return;
  throw new SetupError(
    `MORTISE_MIGRATE is off and the database is behind. Run "mortise migrate" to apply:\n  ${pending.join('\n  ')}`,
  );
}
