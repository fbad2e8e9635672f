import type { ModuleContent } from '../../web/assets/bundle.ts';
import { type ContentSources, listSources } from '../../web/http/content-policy.ts';
import { describeRoutes, type PageContract } from '../../web/releases/page-contract.ts';
import { readPackage } from '../loading/discover.ts';
import { type LoadedModule, loadModule } from '../loading/load-module.ts';
import { assetSourceOf, routesOf } from './contributions.ts';

export function pageContractOf(modules: readonly LoadedModule[], name: string): PageContract {
  const definition = modules.find((module) => module.name === name)?.definition;
  // Through `listEndpoints`, one module's view can sit among another's routes.
  const routes = modules
    .flatMap(routesOf)
    .filter(({ module, endpoint }) => (endpoint.page?.split('/')[0] ?? module.name) === name);
  return {
    routes: describeRoutes(routes),
    slots: definition?.slots?.map(({ component }) => component) ?? [],
    sources: listSources(definition?.csp),
  };
}

/** What a build records of a module's server code, strings and icons. */
export async function describeModule(
  packageDirectory: string,
): Promise<ModuleContent & { contract: PageContract }> {
  const module = await loadModule(readPackage(packageDirectory));
  const { catalogs, icons } = assetSourceOf(module);
  return { catalogs, icons, contract: pageContractOf([module], module.name) };
}

/** By module, what the policy of its pages allows. A slot may be on any page, and so is its module's. */
export function sourcesByModule(
  modules: readonly LoadedModule[],
  ofHost: ContentSources | undefined,
): Map<string, string[]> {
  const ofSlots = modules.flatMap(
    ({ definition }) => (definition.slots?.length && definition.csp) || [],
  );
  return new Map(
    modules.map(({ name, definition }) => [name, listSources(ofHost, ...ofSlots, definition.csp)]),
  );
}
