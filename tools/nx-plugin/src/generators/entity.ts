import { Workspace } from '@mortise/cli';
import { type GeneratorCallback, type Tree, updateJson } from '@nx/devkit';
import { describeEntity } from '../describe/describe-entity.ts';
import { entityNames, parseMixins, parseName } from '../describe/entity.ts';
import { prefixesOf } from '../describe/existing-module.ts';
import { refuseTakenRoutes, routesFor } from '../writing/refuse-clashes.ts';
import {
  existingModule,
  formatChanges,
  lockfileUpdate,
  rangeOnHost,
} from '../writing/workspace-files.ts';
import { writeEntities } from '../writing/write-entity.ts';
import type { ModuleOptions } from './module.ts';

export default async function generateEntity(
  tree: Tree,
  options: ModuleOptions & { readonly module: string },
): Promise<GeneratorCallback | undefined> {
  const workspace = new Workspace(tree.root);
  const module = await workspace.module(existingModule(tree, options.module));
  const names = entityNames(module.name, parseName(options.name, 'an entity'), {
    isFirst: false,
    prefixes: prefixesOf(module),
  });
  if (module.tables.some(({ table }) => table.name === names.table))
    throw new Error(`${module.name} has a table "${names.table}" already. Choose another name.`);

  const hadPages = module.pages.length > 0;
  const hasPages = options.ui ?? hadPages;
  const { entity, missing } = await describeEntity(
    { workspace, module, entity: { ...names, hasPages, mixins: parseMixins(options.mixins) } },
    options,
  );
  await refuseTakenRoutes(tree, [entity, ...missing].flatMap(routesFor));
  writeEntities(tree, entity, missing);
  if (hasPages && !hadPages) addPageDependencies(tree, module.name);
  formatChanges(tree);
  return lockfileUpdate(tree);
}

function addPageDependencies(tree: Tree, module: string): void {
  const react = rangeOnHost(tree, 'react');
  const ui = rangeOnHost(tree, '@mortise/ui');
  updateJson(tree, `modules/${module}/package.json`, (own) => ({
    ...own,
    peerDependencies: { ...own.peerDependencies, '@mortise/ui': ui, react },
    devDependencies: { ...own.devDependencies, '@mortise/vite': ui },
  }));
}
