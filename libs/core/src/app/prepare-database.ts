import { isUnverified, Migrator, schemaOf } from '@mortise/db/tooling';
import { SetupError } from '../kernel/errors/setup-error.ts';
import { migrationsOf } from '../modules/loading/load-module.ts';
import type { Runtime } from './runtime.ts';

export async function prepareDatabase(runtime: Runtime): Promise<void> {
  if (runtime.config.MORTISE_MULTI_TENANT) await runtime.database.requireConfinedRole();
  await migrate(runtime);
  warnOfUnverifiedServers(runtime);
}

function warnOfUnverifiedServers({ database, modules, logger }: Runtime): void {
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

async function migrate({ config, database, modules, logger }: Runtime): Promise<void> {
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
