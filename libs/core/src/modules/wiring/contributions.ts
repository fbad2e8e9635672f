import type { EntityType } from '@mortise/db';
import { accessOf } from '../../services/access/access-rule.ts';
import type { JobHandler } from '../../services/jobs/job.ts';
import type { NamedSeeder } from '../../services/seeders/seeder-runner.ts';
import type { AssetSource } from '../../web/assets/bundle.ts';
import type { Route, RouteOwner } from '../../web/endpoints/route.ts';
import type { ModuleDefinition } from '../definition/define-module.ts';
import type { LoadedModule } from '../loading/load-module.ts';

// What a loaded module hands to the layers below, which know nothing of modules.

export function routesOf(loaded: LoadedModule): Route[] {
  const { name: moduleName, definition } = loaded;
  const { routePrefix = `/api/${moduleName}`, viewPrefix = `/${moduleName}` } = definition;
  const module: RouteOwner = {
    name: moduleName,
    description: loaded.package?.description,
    apiVersions: definition.apiVersions,
  };
  return loaded.endpoints.flatMap(({ name, endpoint, file }) => {
    const [method = '', ownPath = ''] = String(endpoint.route).split(' ');
    const prefix = endpoint.prefix ?? (endpoint.kind === 'api' ? routePrefix : viewPrefix);
    const path = (prefix.replace(/\/$/, '') + ownPath).replace(/(?<=.)\/$/, '');
    return [endpoint.version].flat().map((version) => ({
      method,
      path: version ? path.replace(/^(\/api(?=\/|$))?/, `$1/v${version}`) : path,
      version,
      access: accessOf(endpoint),
      name,
      endpoint,
      module,
      file,
    }));
  });
}

/** Its jobs, and its durable subscribers, which run as jobs too. */
export function jobHandlersOf({ definition }: LoadedModule): JobHandler[] {
  const { jobs = [], subscribers = [] } = definition;
  const durableSubscribers = subscribers.flatMap(({ durable, uses, handle }) =>
    durable ? { job: durable, uses, handle } : [],
  );
  return [...jobs, ...durableSubscribers];
}

/** The seeders that run once, in the modules' order. */
export function seedersOf(
  modules: readonly LoadedModule[],
  key: 'databaseSeeders' | 'tenantSeeders',
): NamedSeeder[] {
  return modules.flatMap(({ name: module, definition }) =>
    Object.entries(definition[key] ?? {}).map(([name, task]) => ({ module, name, task })),
  );
}

export function assetSourceOf(module: LoadedModule): AssetSource {
  const { name, icons } = module;
  const catalogs = Object.fromEntries(module.catalogs);
  return { name, catalogs, icons, packageDirectory: module.package?.directory };
}

/** The entities of other modules that its models refer to. */
export function entitiesOf({ tables }: LoadedModule): EntityType[] {
  return tables.flatMap(({ table }) =>
    [...table.declaredRelations.values()].flatMap(({ target }) =>
      typeof target === 'function' ? [] : target,
    ),
  );
}

type ListKey =
  | 'earlyMiddleware'
  | 'flags'
  | 'lists'
  | 'menu'
  | 'middleware'
  | 'provides'
  | 'rateLimits'
  | 'settings'
  | 'slots'
  | 'subscribers';
type ItemOf<Key extends ListKey> = NonNullable<ModuleDefinition[Key]>[number];

/** What all modules list under one key of their definitions, in the modules' order. */
export function collect<Key extends ListKey>(
  modules: readonly LoadedModule[],
  key: Key,
): ItemOf<Key>[] {
  return modules.flatMap(({ definition }): readonly ItemOf<Key>[] => definition[key] ?? []);
}
