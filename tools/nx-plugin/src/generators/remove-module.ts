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
import { existingModule, relink, setHostDependency } from '../writing/workspace-files.ts';

export default async function removeModule(
  tree: Tree,
  options: { readonly name: string; readonly dropData?: boolean },
): Promise<GeneratorCallback> {
  const name = existingModule(tree, options.name);
  const root = `modules/${name}`;
  const packageName: string = readJson(tree, `${root}/package.json`).name;
  const workspace = new Workspace(tree.root);
  const users = workspace
    .packages()
    .filter(
      (each) => each.mortise && packageName in { ...each.dependencies, ...each.peerDependencies },
    );
  if (users.length > 0) {
    throw new Error(
      `${users.map((each) => each.name).join(', ')} would lose ${packageName}. Remove that dependency first, or only take it off the host.`,
    );
  }
  visitNotIgnoredFiles(tree, root, (file) => tree.delete(file));
  setHostDependency(tree, packageName);
  return async () => {
    rmSync(join(tree.root, root), { recursive: true, force: true });
    relink(tree.root, packageName);
    if (options.dropData) await eraseModuleData(workspace, name);
    logger.info(
      options.dropData
        ? `${name} and its data are gone.`
        : `${name} is gone. Its data stays in the database.`,
    );
  };
}
