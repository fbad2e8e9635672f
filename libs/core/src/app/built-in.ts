import { resolve } from 'node:path';
import { NO_GRANTS } from '../access/caller.ts';
import { CallerAccess } from '../access/caller-access.ts';
import { Access, Grants, TenantStatus } from '../access/identity.ts';
import { createTenantStatus } from '../access/tenant-status.ts';
import { Caches } from '../caches/cache.ts';
import { Config } from '../config/config.ts';
import { parseEnvironment } from '../config/environment.ts';
import { type Contract, type Provider, provide } from '../contracts/contract.ts';
import { createRevocations, Revocations } from '../credentials/revocations.ts';
import { Events } from '../events/event.ts';
import { EventBus } from '../events/event-bus.ts';
import { checkHealth, Health } from '../health/health.ts';
import { HandlerRunner, runAfterCommit } from '../jobs/handler-runner.ts';
import { JobRunner, Jobs } from '../jobs/job.ts';
import { Logger } from '../logging/logger.ts';
import { createRegistry, Registry } from '../modules/registry.ts';
import { createSecrets, Secrets } from '../secrets/secrets.ts';
import { DeclaredValues } from '../settings/declared-values.ts';
import { Defaults } from '../settings/defaults.ts';
import { Flags } from '../settings/flag.ts';
import { Settings } from '../settings/setting.ts';
import { Translator } from '../translations/translator.ts';
import type { Runtime } from './runtime.ts';

const offer = <Service>(
  contract: Contract<Service>,
  create: (runtime: Runtime) => NoInfer<Service>,
) => ({ contract, create });
const declaredValues = ({ container }: Runtime): Defaults => container.get(Defaults);

/** The services that every app has. A module may provide its own in place of any. */
const OFFERS = [
  offer(Access, ({ container }) => new CallerAccess(container.get(Registry).permissions)),
  offer(Caches, ({ caches }) => caches),
  offer(Config, createConfig),
  offer(Defaults, ({ modules, config }) => new DeclaredValues(modules, config.environment)),
  offer(JobRunner, (runtime) => new HandlerRunner(runtime)),
  offer(Jobs, ({ container }) => runAfterCommit(container.get(JobRunner))),
  offer(Secrets, ({ config, logger }) => createSecrets(config, logger)),
  offer(Events, (runtime) => new EventBus(runtime)),
  offer(Flags, declaredValues),
  offer(Grants, () => ({ of: () => NO_GRANTS })),
  offer(Health, (runtime) => ({ check: () => checkHealth(runtime) })),
  offer(Logger, ({ logger }) => logger),
  offer(Registry, createRegistry),
  offer(Revocations, createRevocations),
  offer(Settings, declaredValues),
  offer(TenantStatus, createTenantStatus),
  offer(Translator, ({ translations }) => translations),
];

export const BUILT_IN: ReadonlySet<string> = new Set(OFFERS.map(({ contract }) => contract.name));

export function builtInProviders(runtime: () => Runtime): Provider[] {
  return OFFERS.map(({ contract, create }) =>
    provide<unknown, Record<never, never>>(contract, {}, () => create(runtime())),
  );
}

function createConfig(runtime: Runtime): Config {
  const { config } = runtime;
  return {
    appName: config.MORTISE_APP_NAME,
    multiTenant: config.MORTISE_MULTI_TENANT,
    runsJobs: config.MORTISE_ROLE !== 'web',
    dataDir: resolve(config.MORTISE_DATA_DIR),
    // Never the request's Host header, which would let a stranger choose where a reset link leads.
    get publicUrl() {
      const url = config.MORTISE_PUBLIC_URL ?? runtime.address;
      return (
        (url ? new URL(url).origin : `http://${config.HOST}:${config.PORT}`) + runtime.basePath
      );
    },
    read: (schema) => parseEnvironment(schema, config.environment),
  };
}
