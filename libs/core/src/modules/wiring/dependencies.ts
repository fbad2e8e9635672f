import type { ServiceReference } from '../../kernel/injection/contract.ts';
import { UserDirectory } from '../../services/accounts/user-directory.ts';
import type { LoadedModule } from '../loading/load-module.ts';

export interface ModuleDependencies {
  readonly required: readonly LoadedModule[];
  readonly optional: readonly LoadedModule[];
}

/** Every contract that a module injects, anywhere. */
export function needsOf({ definition, endpoints }: LoadedModule): ServiceReference[] {
  const consumers = [
    ...endpoints.map(({ endpoint }) => endpoint),
    ...[
      definition.provides,
      definition.subscribers,
      definition.earlyMiddleware,
      definition.middleware,
      definition.seeders,
    ].flatMap((list) => [...(list ?? [])]),
    ...Object.values(definition.databaseSeeders ?? {}),
    ...Object.values(definition.tenantSeeders ?? {}),
    ...Object.values(definition.healthChecks ?? {}),
    ...Object.values(definition.optionalHealthChecks ?? {}),
    ...Object.values(definition.commands ?? {}),
    ...(definition.menu ?? []).map(({ shownIf }) => shownIf),
    ...(definition.jobs ?? []),
    ...(definition.lists ?? []).map(({ options }) => options),
    definition.router,
    definition.onStart,
    definition.onStop,
  ];
  return consumers.flatMap((consumer) => Object.values(consumer?.uses ?? {}));
}

export function dependenciesOf(
  modules: readonly LoadedModule[],
): Map<LoadedModule, ModuleDependencies> {
  const providers = Map.groupBy(
    modules.flatMap((module) =>
      (module.definition.provides ?? []).map(({ contract }) => ({ module, contract })),
    ),
    ({ contract }) => contract.name,
  );
  return new Map(
    modules.map((module) => {
      const providersOf = (needs: ServiceReference[]) => [
        ...new Set(
          needs.flatMap(({ name }) => providers.get(name) ?? []).map((provider) => provider.module),
        ).difference(new Set([module])),
      ];
      // The framework's own contracts always have a provider, whichever module replaces it. The
      // user directory has none, and start hooks read it.
      const isRequired = ({ mode, name }: ServiceReference) =>
        mode === 'required' && (!name.startsWith('core.') || name === UserDirectory.name);
      const needs = needsOf(module);
      const required = providersOf(needs.filter(isRequired));
      return [
        module,
        { required, optional: providersOf(needs).filter((other) => !required.includes(other)) },
      ];
    }),
  );
}

/** Providers first. An optional one also comes first, unless it needs its consumer in turn. */
export function startOrder(modules: readonly LoadedModule[]): LoadedModule[] {
  const dependencies = dependenciesOf(modules);
  const waiting = modules.toSorted(
    (a, b) => (a.definition.order ?? 0) - (b.definition.order ?? 0) || a.name.localeCompare(b.name),
  );
  const started = new Set<LoadedModule>();
  const haveStarted = (module: LoadedModule, kind: keyof ModuleDependencies) =>
    dependencies.get(module)?.[kind].every((other) => started.has(other));
  while (started.size < modules.length) {
    const ready = waiting.filter(
      (module) => !started.has(module) && haveStarted(module, 'required'),
    );
    const next = ready.find((module) => haveStarted(module, 'optional')) ?? ready[0];
    if (!next) return waiting;
    started.add(next);
  }
  return [...started];
}

/** A path that ends where it began, if there is one. */
export function findCycle<Node>(
  nodes: readonly Node[],
  next: (node: Node) => readonly Node[],
): Node[] | undefined {
  const visited = new Set<Node>();
  const visit = (node: Node, path: Node[]): Node[] | undefined => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (visited.has(node)) return undefined;
    const cycle = search(next(node), [...path, node]);
    visited.add(node);
    return cycle;
  };
  const search = (candidates: readonly Node[], path: Node[]) =>
    candidates
      .values()
      .map((node) => visit(node, path))
      .find(Boolean);
  return search(nodes, []);
}
