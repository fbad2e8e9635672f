import { BUILT_IN } from '../../app/built-in-services.ts';
import { type Diagnostic, diagnostic } from '../../kernel/errors/setup-error.ts';
import type { Provider } from '../../kernel/injection/contract.ts';
import { TenantResolver } from '../../services/access/identity.ts';
import type { LoadedModule } from '../loading/load-module.ts';
import { dependenciesOf, findCycle, needsOf } from '../wiring/dependencies.ts';
import type { CheckOptions } from './check-modules.ts';

interface Offer {
  readonly module: LoadedModule;
  readonly provider: Provider;
}

export function* checkContracts(
  modules: readonly LoadedModule[],
  { provides = [], multiTenant }: CheckOptions,
): Generator<Diagnostic> {
  const byHost = new Set(provides.map(({ contract }) => contract.name));
  const offers = Map.groupBy(
    modules
      .flatMap((module) =>
        (module.definition.provides ?? []).map((provider) => ({ module, provider })),
      )
      .filter(({ provider }) => !byHost.has(provider.contract.name)),
    ({ provider }) => provider.contract.name,
  );
  const isProvided = (name: string) => offers.has(name) || byHost.has(name);

  for (const [name, [first, second]] of offers) {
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
      "Add the providing module to the host's dependencies, or ask with optional(…).",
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
  yield* checkLifetimes(offers);
  yield* checkCycles(modules, offers);
}

function neededBy({ provider }: Offer, offers: Map<string, Offer[]>): Offer[] {
  return Object.values(provider.uses).flatMap((need) => offers.get(need.name) ?? []);
}

function* checkLifetimes(offers: Map<string, Offer[]>): Generator<Diagnostic> {
  for (const offer of [...offers.values()].flat()) {
    const shortLived = neededBy(offer, offers).find(({ provider }) => provider.per === 'request');
    if (offer.provider.per === 'request' || !shortLived) continue;
    yield diagnostic(
      'contract-lifetime',
      offer.module.file,
      `"${offer.provider.contract.name}" lasts as long as the app, yet uses "${shortLived.provider.contract.name}", which lasts one request.`,
      "Provide it with { per: 'request' } too.",
    );
  }
}

function* checkCycles(
  modules: readonly LoadedModule[],
  offers: Map<string, Offer[]>,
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
  const ofServices = findCycle([...offers.values()].flat(), (offer) => neededBy(offer, offers));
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
