import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Workspace } from '@mortise/cli';
import { findPackage, type LoadedModule, loadModule, type Package } from '@mortise/core/tooling';
import type { EntityType } from '@mortise/db';
import { kebabCase } from 'change-case';
import { pluralOf } from './entity.ts';
import {
  hasDetailPage,
  type LoadedTable,
  mainTableOf,
  namesOfTable,
  prefixesOf,
  tableNameOf,
} from './existing-module.ts';
import { labelsOfTable } from './labels.ts';
import type { EntityTarget, PlainTarget } from './targets.ts';

/** Looks up `customers` or `catalog.product` for the module `from`. Undefined if it is no module. */
export async function findInOtherModule(
  workspace: Workspace,
  from: string,
  wanted: string,
): Promise<EntityTarget | PlainTarget | undefined> {
  const [moduleName = '', entityName] = wanted.split('.').map((part) => kebabCase(part));
  const packages = [...workspace.packages(), ...workspace.hostPackages()];
  const [found] = [moduleName, pluralOf(moduleName)].flatMap(
    (name) => packages.find(({ mortise }) => mortise?.module === name && name !== from) ?? [],
  );
  if (!found) return undefined;

  const module = await loadModule(found);
  const loaded = entityName ? namedTable(module, entityName) : mainTableOf(module);
  const apiPath = loaded ? namesOfTable(module, loaded).apiPath : prefixesOf(module).api;
  const isEditable = dirname(found.directory) === join(workspace.root, 'modules');
  const target = loaded && (await entityOf(found, module, loaded, isEditable));
  if (!target) return { kind: 'plain', apiPath };
  if (!workspace.hostPackages().some(({ name }) => name === found.name))
    throw new Error(`${found.name} does not run. Add it to the host's dependencies first.`);
  if (dependsOn(found, from)) {
    throw new Error(
      `${module.name} depends on ${from}, so ${from} cannot refer to it. Put the field into ${module.name}, or use uuid.`,
    );
  }
  return target;
}

function namedTable({ name, tables }: LoadedModule, entity: string): LoadedTable {
  const found = tables.find(({ table }) => table.name === tableNameOf(entity));
  if (found) return found;
  const names = tables.map(({ table }) => table.name).join(', ');
  throw new Error(`${name} has no entity "${entity}". It has ${names || 'none'}.`);
}

async function entityOf(
  source: Package,
  module: LoadedModule,
  loaded: LoadedTable,
  isEditable: boolean,
): Promise<EntityTarget | undefined> {
  const { table } = loaded;
  const { name: packageName, version = '0.1.0' } = source;
  const common = { kind: 'entity', table, packageName, version } as const;
  const contracts = await importContracts(source);
  for (const [exportName, value] of Object.entries(contracts)) {
    const entity = value as EntityType | undefined;
    if (entity?.name === table.fullName && entity.label) return { ...common, entity, exportName };
  }

  // Without a permission of its own, publishing would show the labels to every user.
  const names = namesOfTable(module, loaded);
  const action = names.actions.view;
  const exportName = `${names.One}Entity`;
  const hasPermission = Object.hasOwn(contracts.can ?? {}, action);
  const hasUuids = table.columns.get('id')?.type.kind === 'uuid';
  if (!isEditable || !hasPermission || !hasUuids || exportName in contracts) return undefined;
  const link = hasDetailPage(module, names) ? `${names.viewPath}/:id` : undefined;
  const entity = { name: table.fullName, ...labelsOfTable(table), link };
  return { ...common, entity, exportName, unpublished: { module: module.name, action } };
}

async function importContracts({ directory, exports }: Package): Promise<Record<string, unknown>> {
  const entry = exports?.['./contracts'];
  if (!entry) return {};
  const file = join(directory, typeof entry === 'string' ? entry : entry.default);
  return import(pathToFileURL(file).href);
}

function dependsOn(source: Package, module: string, seen = new Set<string>()): boolean {
  seen.add(source.name);
  return Object.keys({ ...source.dependencies, ...source.peerDependencies }).some((name) => {
    const dependency = seen.has(name) ? undefined : findPackage(name, source.directory);
    if (!dependency?.mortise) return false;
    return dependency.mortise.module === module || dependsOn(dependency, module, seen);
  });
}
