import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import { UNLISTED_PROVIDER_HINT } from '../../kernel/injection/container.ts';
import type { Provider } from '../../kernel/injection/provider.ts';
import { TenantResolver } from '../../services/access/tenants.ts';
import { derivedProviders } from '../../services/accounts/derived-providers.ts';
import { UserDirectory } from '../../services/accounts/user-directory.ts';
import type { LoadedModule } from '../loading/load-module.ts';
import { BUILT_IN } from '../wiring/built-in-contracts.ts';
import { dependenciesOf, findCycle, needsOf } from '../wiring/dependencies.ts';

const NO_ACCOUNTS_FIX =
  'Add @mortise/users. An app with its own sign-in passes provide(UserDirectory, …) in the option "provides" instead.';

export interface CheckOptions {
  /** Contracts that the host supplies itself. */
  readonly provides?: readonly Provider[];
  readonly multiTenant?: boolean;
}

interface Registration {
  readonly module: LoadedModule;
  readonly provider: Provider;
}

export function* checkContracts(
  modules: readonly LoadedModule[],
  { provides = [], multiTenant }: CheckOptions,
): Generator<Diagnostic> {
  const derived = derivedProviders([
    ...modules.flatMap(({ definition }) => definition.provides ?? []),
    ...provides,
  ]);
  const byHost = new Set([...provides, ...derived].map(({ contract }) => contract.name));
  const registrations = Map.groupBy(
    modules
      .flatMap((module) =>
        (module.definition.provides ?? []).map((provider) => ({ module, provider })),
      )
      .filter(({ provider }) => !byHost.has(provider.contract.name)),
    ({ provider }) => provider.contract.name,
  );
  const isProvided = (name: string) => registrations.has(name) || byHost.has(name);

  for (const [name, [first, second]] of registrations) {
    if (!first || !second || first.provider.contract.many) continue;
    yield diagnostic(
      'contract-duplicate',
      second.module.file,
      `${first.module.name} and ${second.module.name} both provide the contract "${name}".`,
      "Remove one of them from the host's dependencies.",
    );
  }
  for (const module of modules) {
    const required = needsOf(module)
      .filter((need) => need.mode === 'required')
      .map((need) => need.name);
    const missing = [...new Set(required)].filter(
      (name) => !isProvided(name) && !BUILT_IN.has(name),
    );
    if (missing.length === 0) continue;
    yield diagnostic(
      'contract-missing',
      module.file,
      `${module.name} needs ${missing.map((name) => `"${name}"`).join(', ')}, which no module provides.`,
      missing.includes(UserDirectory.name)
        ? NO_ACCOUNTS_FIX
        : `${UNLISTED_PROVIDER_HINT} Otherwise, add the providing module to the host's dependencies, or inject it with optional(…).`,
    );
  }
  if (multiTenant && !isProvided(TenantResolver.name)) {
    yield diagnostic(
      'contract-missing',
      'package.json',
      `MORTISE_MULTI_TENANT is on, and no module provides "${TenantResolver.name}".`,
      "Add @mortise/tenants to the host's dependencies, or provide TenantResolver yourself.",
    );
  }
  yield* checkLifetimes(registrations);
  yield* checkEarlyMiddleware(modules, registrations);
  yield* checkCycles(modules, registrations);
}

function neededBy(
  { provider }: Registration,
  registrations: Map<string, Registration[]>,
): Registration[] {
  return Object.values(provider.uses).flatMap((need) => registrations.get(need.name) ?? []);
}

function* checkLifetimes(registrations: Map<string, Registration[]>): Generator<Diagnostic> {
  for (const registration of [...registrations.values()].flat()) {
    const shortLived = neededBy(registration, registrations).find(
      ({ provider }) => provider.per === 'request',
    );
    if (registration.provider.per === 'request' || !shortLived) continue;
    yield diagnostic(
      'contract-lifetime',
      registration.module.file,
      `"${registration.provider.contract.name}" lasts as long as the app, yet uses "${shortLived.provider.contract.name}", which lasts one request.`,
      "Provide it with { per: 'request' } too.",
    );
  }
}

function* checkEarlyMiddleware(
  modules: readonly LoadedModule[],
  registrations: Map<string, Registration[]>,
): Generator<Diagnostic> {
  for (const { definition, name, file } of modules) {
    const needs = (definition.earlyMiddleware ?? []).flatMap(({ uses }) => Object.values(uses));
    for (const need of needs) {
      if (!registrations.get(need.name)?.some(({ provider }) => provider.per === 'request'))
        continue;
      yield diagnostic(
        'contract-lifetime',
        file,
        `The early middleware of ${name} uses "${need.name}", which exists only once the caller is known.`,
        'List it under "middleware", or use a service that lasts as long as the app.',
      );
    }
  }
}

function* checkCycles(
  modules: readonly LoadedModule[],
  registrations: Map<string, Registration[]>,
): Generator<Diagnostic> {
  const dependencies = dependenciesOf(modules);
  const fix = 'Let one side publish an event instead of calling the other.';
  const ofModules = findCycle(modules, (module) => dependencies.get(module)?.required ?? []);
  if (ofModules?.[0]) {
    yield diagnostic(
      'cycle',
      ofModules[0].file,
      `Modules depend on each other: ${ofModules.map(({ name }) => name).join(' → ')}.`,
      fix,
    );
    return;
  }
  const ofServices = findCycle([...registrations.values()].flat(), (registration) =>
    neededBy(registration, registrations),
  );
  if (!ofServices?.[0]) return;
  const names = ofServices.map(
    ({ module, provider }) => `${provider.contract.name} (${module.name})`,
  );
  yield diagnostic(
    'cycle',
    ofServices[0].module.file,
    `Services depend on each other: ${names.join(' → ')}.`,
    fix,
  );
}
