import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type ModuleDefinition, type Provider, UserDirectory } from '@mortise/core';
import {
  BUILT_IN,
  derivedProviders,
  entitiesOf,
  findPackage,
  hostModulePackages,
  type LoadedModule,
  loadModule,
  needsOf,
  readPackage,
} from '@mortise/core/tooling';

/**
 * The module that contains `directory`, with those of its dependencies that provide what it
 * requires or own the entities that it refers to. In the host's folder, all of the host's modules.
 */
export async function chooseModules(
  directory: string,
  extra: readonly (string | ModuleDefinition)[],
  replaced: readonly Provider[],
): Promise<LoadedModule[]> {
  const own = readPackage(enclosingPackage(directory));
  const named = extra.map((each) => {
    const found = typeof each === 'string' ? findPackage(each, own.directory) : each;
    if (found) return found;
    throw new Error(`${each} is not installed.`);
  });
  const chosen = await Promise.all(
    [...(own.mortise ? [own] : hostModulePackages(own.directory)), ...named].map(loadModule),
  );
  const provides = ({ definition }: LoadedModule, name: string) =>
    definition.provides?.some(({ contract }) => contract.name === name);
  // A test that replaces only `Users` still gets the users module, as it did in 0.1.0.
  const derived = derivedProviders([
    ...chosen.flatMap(({ definition }) => definition.provides ?? []),
    ...replaced.filter(({ contract }) => contract.name === UserDirectory.name),
  ]);

  for (const module of chosen) {
    const candidates = module.package
      ? await Promise.all(hostModulePackages(module.package.directory).map(loadModule))
      : [];
    for (const { name, mode } of needsOf(module)) {
      const isMet =
        mode !== 'required' ||
        [...replaced, ...derived].some(({ contract }) => contract.name === name) ||
        chosen.some((each) => provides(each, name));
      const provider =
        !isMet && !BUILT_IN.has(name) && candidates.find((each) => provides(each, name));
      if (provider) chosen.push(provider);
    }
    for (const { name } of entitiesOf(module)) {
      const ownsEntity = ({ tables }: LoadedModule) =>
        tables.some(({ table }) => table.fullName === name);
      const owner = !chosen.some(ownsEntity) && candidates.find(ownsEntity);
      if (owner) chosen.push(owner);
    }
  }
  return chosen;
}

function enclosingPackage(directory: string): string {
  return existsSync(join(directory, 'package.json')) || dirname(directory) === directory
    ? directory
    : enclosingPackage(dirname(directory));
}
