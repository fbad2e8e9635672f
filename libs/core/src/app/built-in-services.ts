import { resolve } from 'node:path';
import type { Database } from '@mortise/db';
import { type Config, defaultTenantIdOf, type HostConfig } from '../kernel/config/config.ts';
import { parseEnvironment } from '../kernel/config/environment.ts';
import type { Container } from '../kernel/injection/container.ts';
import { type NoUses, optional, type Services } from '../kernel/injection/contract.ts';
import { type Provider, provide } from '../kernel/injection/provider.ts';
import type { LoadedModule } from '../modules/loading/load-module.ts';
import { BUILT_IN_CONTRACTS } from '../modules/wiring/built-in-contracts.ts';
import { collect, jobHandlersOf, seedersOf } from '../modules/wiring/contributions.ts';
import { createRegistry, Registry } from '../modules/wiring/registry.ts';
import { Access } from '../services/access/access.ts';
import { NO_GRANTS } from '../services/access/caller.ts';
import { CallerAccess } from '../services/access/caller-access.ts';
import type { GrantResolver } from '../services/access/grants.ts';
import { createTenantStatus, TenantResolver } from '../services/access/tenants.ts';
import { createMemberDirectory } from '../services/accounts/members-of-directory.ts';
import { createUserCleanup } from '../services/accounts/user-cleanup.ts';
import { UserDirectory } from '../services/accounts/user-directory.ts';
import type { Caches } from '../services/caches/cache.ts';
import { createRevocations, Revocations } from '../services/credentials/revocations.ts';
import { Events } from '../services/events/event.ts';
import { EventBus } from '../services/events/event-bus.ts';
import { createHealthChecker } from '../services/health/health-checker.ts';
import { HandlerRunner } from '../services/jobs/handler-runner.ts';
import { createInProcessJobs } from '../services/jobs/in-process-jobs.ts';
import { JobRunner } from '../services/jobs/jobs.ts';
import { ListService } from '../services/lists/list-service.ts';
import type { Logger } from '../services/logging/logger.ts';
import { createSecrets } from '../services/secrets/secrets.ts';
import { SeederRunner } from '../services/seeders/seeder-runner.ts';
import { DeclaredValues } from '../services/settings/declared-values.ts';
import { Defaults } from '../services/settings/defaults.ts';
import type { Translations } from '../services/translations/translations.ts';
import type { PageDelivery } from '../web/releases/page-delivery.ts';
import { ReleaseService } from '../web/releases/release-service.ts';

type BuiltInServices = Services<typeof BUILT_IN_CONTRACTS>;

/** How to create each built-in service. */
type BuiltInFactories = { [Name in keyof BuiltInServices]: () => BuiltInServices[Name] };

interface Dependencies {
  readonly config: HostConfig;
  readonly modules: readonly LoadedModule[];
  readonly container: Container;
  readonly database: Database;
  readonly caches: Caches;
  readonly delivery: PageDelivery;
  readonly grants: GrantResolver;
  readonly translations: Translations;
  readonly builtInLogger: Logger;
  /** Follows a module's replacement of `builtInLogger`. */
  readonly logger: Logger;
  readonly publicUrl: () => string;
}

export function builtInProviders(dependencies: Dependencies): Provider[] {
  const factories = builtInFactories(dependencies);
  return Object.entries(BUILT_IN_CONTRACTS).map(([name, contract]) =>
    provide<unknown, NoUses>(contract, {}, factories[name as keyof BuiltInFactories]),
  );
}

function builtInFactories(dependencies: Dependencies): BuiltInFactories {
  const { config, modules, container, database, grants, translations, logger } = dependencies;
  const tenantResolver = () =>
    config.MORTISE_MULTI_TENANT ? container.get(optional(TenantResolver)) : undefined;
  return {
    access: () => new CallerAccess(container.get(Registry).permissions),
    caches: () => dependencies.caches,
    config: () => createConfig(config, dependencies.publicUrl),
    defaults: () =>
      new DeclaredValues(
        collect(modules, 'settings'),
        collect(modules, 'flags'),
        config.environment,
      ),
    events: () => new EventBus(container, collect(modules, 'subscribers')),
    flags: () => container.get(Defaults),
    grants: () => ({ of: () => NO_GRANTS }),
    health: () =>
      createHealthChecker(
        modules.map(({ definition }) => definition),
        { container, database, logger },
      ),
    jobRunner: () =>
      new HandlerRunner(modules.flatMap(jobHandlersOf), {
        container,
        database,
        grants,
        currentLanguage: () => translations.language,
        defaultTenantId: defaultTenantIdOf(config),
      }),
    jobs: () => createInProcessJobs(container.get(JobRunner)),
    lists: () => new ListService(collect(modules, 'lists'), container, translations),
    logger: () => dependencies.builtInLogger,
    members: () =>
      createMemberDirectory({
        access: container.get(Access),
        multiTenant: config.MORTISE_MULTI_TENANT,
        users: container.get(optional(UserDirectory)),
        tenants: tenantResolver(),
      }),
    pageReleases: () => new ReleaseService(dependencies.delivery, container),
    registry: () => createRegistry(modules, { config, container, database, t: translations.t }),
    revocations: () => createRevocations(container),
    secrets: () => createSecrets(config, logger),
    seeders: () => new SeederRunner(container, seedersOf(modules, 'tenantSeeders')),
    settings: () => container.get(Defaults),
    tenantStatus: () => createTenantStatus(tenantResolver),
    translator: () => translations,
    userCleanup: () => createUserCleanup(container.get(Events), container.get(Revocations)),
  };
}

function createConfig(config: HostConfig, publicUrl: () => string): Config {
  return {
    appName: config.MORTISE_APP_NAME,
    multiTenant: config.MORTISE_MULTI_TENANT,
    runsJobs: config.MORTISE_ROLE !== 'web',
    dataDir: resolve(config.MORTISE_DATA_DIR),
    get publicUrl() {
      return publicUrl();
    },
    read: (schema) => parseEnvironment(schema, config.environment),
  };
}
