import { relative } from 'node:path';
import { Workspace } from '@mortise/cli';
import type { GeneratorCallback, Tree } from '@nx/devkit';
import { kebabCase } from 'change-case';
import { describeAddition } from '../describe/describe-addition.ts';
import { addToList } from '../writing/add-fields/list.ts';
import { addMessages, addToPages } from '../writing/add-fields/pages.ts';
import { addToModel, addToServer } from '../writing/add-fields/server.ts';
import { alterMigration } from '../writing/alter-migration.ts';
import { HandEdits } from '../writing/hand-edits.ts';
import { linkTargets } from '../writing/link-targets.ts';
import { writeMigration } from '../writing/migration.ts';
import { refuseTakenRoutes, routesFor } from '../writing/refuse-clashes.ts';
import { existingModule, formatChanges, lockfileUpdate } from '../writing/workspace-files.ts';
import { writeEntity } from '../writing/write-entity.ts';

export default async function generateField(
  tree: Tree,
  options: { readonly module: string; readonly fields: string; readonly entity?: string },
): Promise<GeneratorCallback | undefined> {
  const workspace = new Workspace(tree.root);
  const module = await workspace.module(existingModule(tree, options.module));
  const { entity, missing, loaded } = await describeAddition(workspace, module, options);
  await refuseTakenRoutes(tree, missing.flatMap(routesFor));

  const edits = new HandEdits(tree);
  const list = module.definition.lists?.find(({ model }) => model.table === loaded.table);
  const listings = loaded.table.listings.map((listing) =>
    listing === list?.listing ? addToList(edits, entity, list) : listing,
  );
  const migration = await alterMigration(
    module,
    loaded.table,
    { fields: entity.fields, listings },
    missing,
  );
  addToModel(tree, relative(workspace.root, loaded.file), entity);
  const [only, another] = entity.fields;
  const names = only && !another ? kebabCase(only.name) : 'fields';
  if (migration) writeMigration(tree, module.name, `add ${names} to ${entity.file}`, migration);
  addToServer(tree, edits, entity);
  const hasPages = addToPages(tree, edits, entity);
  if (hasPages || list) addMessages(tree, edits, entity);
  linkTargets(tree, edits, entity, entity.fields);
  for (const each of missing) writeEntity(tree, edits, each);
  formatChanges(tree);
  edits.report();
  return lockfileUpdate(tree);
}
