import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { eraseModuleData, Workspace } from '@mortise/cli';
import {
  type GeneratorCallback,
  logger,
  readJson,
  type Tree,
  visitNotIgnoredFiles,
} from '@nx/devkit';
import { existingModule, removeHostDependency, unlinkPackage } from '../writing/workspace-files.ts';

export default async function removeModule(
  tree: Tree,
  options: { readonly name: string; readonly dropData?: boolean },
): Promise<GeneratorCallback> {
  const name = existingModule(tree, options.name);
  const root = `modules/${name}`;
  const packageName: string = readJson(tree, `${root}/package.json`).name;
  const workspace = new Workspace(tree.root);
  const dependents = workspace
    .packages()
    .filter(
      (each) => each.mortise && packageName in { ...each.dependencies, ...each.peerDependencies },
    );
  if (dependents.length > 0) {
    throw new Error(
      `${packageName} is needed by ${dependents.map((each) => each.name).join(', ')}. Remove that dependency first, or only remove the module from the host's dependencies.`,
    );
  }
  visitNotIgnoredFiles(tree, root, (file) => tree.delete(file));
  removeHostDependency(tree, packageName);
  return async () => {
    rmSync(join(tree.root, root), { recursive: true, force: true });
    unlinkPackage(tree.root, packageName);
    if (options.dropData) await eraseModuleData(workspace, name);
    logger.info(
      options.dropData
        ? `Removed ${name} and its data.`
        : `Removed ${name}. Its data stays in the database.`,
    );
  };
}
