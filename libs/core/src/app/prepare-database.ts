import { Migrator } from '@mortise/db/tooling';
import { SetupError } from '../diagnostics/diagnostic.ts';
import { migrationsOf } from '../modules/load-module.ts';
import type { Runtime } from './runtime.ts';

export async function prepareDatabase({
  config,
  database,
  modules,
  logger,
}: Runtime): Promise<void> {
  if (config.MORTISE_MULTI_TENANT) await database.requireConfinedRole();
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
