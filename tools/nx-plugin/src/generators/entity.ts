import { Workspace } from '@mortise/cli';
import { type Tree, updateJson } from '@nx/devkit';
import { entityNames, parseMixins, parseName } from '../describe/entity.ts';
import { parseFields } from '../describe/fields.ts';
import { resolveReferences } from '../describe/references.ts';
import { refuseTakenRoutes, routesFor } from '../writing/refuse-clashes.ts';
import { existingModule, formatChanges, rangeOnHost } from '../writing/workspace-files.ts';
import { writeEntity } from '../writing/write-entity.ts';
import type { ModuleOptions } from './module.ts';

export default async function generateEntity(
  tree: Tree,
  options: ModuleOptions & { readonly module: string },
): Promise<void> {
  const module = existingModule(tree, options.module);
  const { definition, tables, pages } = await new Workspace(tree.root).module(module);
  const prefixes = {
    api: definition.routePrefix ?? `/api/${module}`,
    view: (definition.viewPrefix ?? `/${module}`).replace(/\/$/, ''),
  };
  const names = entityNames(module, parseName(options.name, 'an entity'), {
    isFirst: false,
    prefixes,
  });
  const tableNames = tables.map(({ table }) => table.name);
  if (tableNames.includes(names.table))
    throw new Error(`${module} has a table "${names.table}" already. Choose another name.`);

  const fields = parseFields(options.fields);
  const hasPages = options.ui ?? pages.length > 0;
  const entity = {
    ...names,
    fields,
    hasPages,
    mixins: parseMixins(options.mixins),
    references: resolveReferences(tree, names, fields, tableNames),
  };
  await refuseTakenRoutes(tree, routesFor(entity));
  writeEntity(tree, entity);
  if (hasPages && pages.length === 0) addPageDependencies(tree, module);
  formatChanges(tree);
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
