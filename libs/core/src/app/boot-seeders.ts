import { type Database, DEFAULT_TENANT } from '@mortise/db';
import type { HostConfig } from '../kernel/config/config.ts';
import type { Container } from '../kernel/injection/container.ts';
import { optional } from '../kernel/injection/contract.ts';
import type { LoadedModule } from '../modules/loading/load-module.ts';
import { seedersOf } from '../modules/wiring/contributions.ts';
import { TenantResolver } from '../services/access/tenants.ts';
import type { Logger } from '../services/logging/logger.ts';
import { SeederRunner } from '../services/seeders/seeder-runner.ts';

interface Dependencies {
  readonly config: Pick<HostConfig, 'MORTISE_MULTI_TENANT'>;
  readonly modules: readonly LoadedModule[];
  readonly container: Container;
  readonly database: Database;
  readonly logger: Logger;
}

export function seedDatabase(
  { container, database }: Dependencies,
  module: LoadedModule,
): Promise<void> {
  const seeders = seedersOf([module], 'databaseSeeders');
  return database.run(() => new SeederRunner(container, []).seedDatabase(seeders));
}

/** Each tenant is a unit of work, so a boot that fails keeps the tenants that it has finished. */
export async function seedExistingTenants(dependencies: Dependencies): Promise<void> {
  const { modules, container, database, logger } = dependencies;
  const seeders = seedersOf(modules, 'tenantSeeders');
  if (seeders.length === 0) return;
  const runner = new SeederRunner(container, seeders);
  await database.run(async () => {
    const unseeded = await runner.findUnseeded(await listTenants(dependencies));
    if (unseeded.length > 0) logger.info(`Seeding ${unseeded.length} of the tenants`);
    for (const tenantId of unseeded) await runner.seedTenant(tenantId);
  });
}

async function listTenants({
  config,
  container,
  logger,
}: Dependencies): Promise<readonly string[]> {
  const listed = await container.get(optional(TenantResolver))?.listIds?.();
  if (!config.MORTISE_MULTI_TENANT) return [DEFAULT_TENANT, ...(listed ?? [])];
  if (listed) return listed;
  logger.warn(
    'Nothing lists the tenants, so no tenant seeder ran. ' +
      'Give the TenantResolver a listIds(), or call Seeders.seedTenant(id) for each tenant.',
  );
  return [];
}
