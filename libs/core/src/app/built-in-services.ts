import { resolve } from 'node:path';
import { Config } from '../kernel/config/config.ts';
import { parseEnvironment } from '../kernel/config/environment.ts';
import { type Contract, type Provider, provide } from '../kernel/injection/contract.ts';
import { createRegistry, Registry } from '../modules/wiring/registry.ts';
import { NO_GRANTS } from '../services/access/caller.ts';
import { CallerAccess } from '../services/access/caller-access.ts';
import { Access, Grants, TenantStatus } from '../services/access/identity.ts';
import { createTenantStatus } from '../services/access/tenants.ts';
import { Caches } from '../services/caches/cache.ts';
import { createRevocations, Revocations } from '../services/credentials/revocations.ts';
import { Events } from '../services/events/event.ts';
import { EventBus } from '../services/events/event-bus.ts';
import { checkHealth, Health } from '../services/health/health.ts';
import { HandlerRunner, runAfterCommit } from '../services/jobs/handler-runner.ts';
import { JobRunner, Jobs } from '../services/jobs/job.ts';
import { Logger } from '../services/logging/logger.ts';
import { createSecrets, Secrets } from '../services/secrets/secrets.ts';
import { DeclaredValues } from '../services/settings/declared-values.ts';
import { Defaults } from '../services/settings/defaults.ts';
import { Flags } from '../services/settings/flag.ts';
import { Settings } from '../services/settings/setting.ts';
import { Translator } from '../services/translations/translator.ts';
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
