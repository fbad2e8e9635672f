import { execSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { formatted } from '@mortise/cli';
import { type GeneratorCallback, readJson, type Tree, updateJson } from '@nx/devkit';
import { kebabCase } from 'change-case';
import { pluralOf } from '../describe/entity.ts';

export const HOST_PACKAGE = 'apps/host/package.json';

export function existingModule(tree: Tree, given: string): string {
  const name = [kebabCase(given), pluralOf(kebabCase(given))].find((each) =>
    tree.exists(`modules/${each}/package.json`),
  );
  if (name) return name;
  throw new Error(
    `There is no module "${given}". The modules are ${tree.children('modules').join(', ')}.`,
  );
}

export function formatChanges(tree: Tree): void {
  for (const { path, content } of tree.listChanges()) {
    if (content && /\.tsx?$/.test(path))
      tree.write(path, formatted(tree.root, path, content.toString()));
  }
}

export function addHostDependency(tree: Tree, name: string, range: string): void {
  updateJson(tree, HOST_PACKAGE, (host) => ({
    ...host,
    dependencies: sortedByKey({ ...host.dependencies, [name]: range }),
  }));
}

export function removeHostDependency(tree: Tree, name: string): void {
  updateJson(tree, HOST_PACKAGE, (host) => {
    const { [name]: _removed, ...others } = host.dependencies ?? {};
    return { ...host, dependencies: sortedByKey(others) };
  });
}

export function sortedByKey(record: object): object {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => a.localeCompare(b)));
}

/** Does what `npm install` would do for a new workspace package, and touches no other package. */
export function linkPackage(root: string, name: string, directory: string): void {
  const link = join(root, 'node_modules', name);
  rmSync(link, { force: true });
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(relative(dirname(link), join(root, directory)), link, 'junction');
  updateLockfile(root);
}

export function unlinkPackage(root: string, name: string): void {
  rmSync(join(root, 'node_modules', name), { force: true });
  updateLockfile(root);
}

function updateLockfile(root: string): void {
  execSync('npm install --package-lock-only --ignore-scripts --prefer-offline', {
    cwd: root,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** The last step of a generator that may have given a module another dependency. */
export function lockfileUpdate(tree: Tree): GeneratorCallback | undefined {
  const isNeeded = tree.listChanges().some(({ path }) => path.endsWith('/package.json'));
  return isNeeded ? () => updateLockfile(tree.root) : undefined;
}

/** The host's version range for a package, for use in a module. A tarball becomes a range. */
export function rangeOnHost(tree: Tree, name: string): string {
  const { dependencies } = readJson(tree, HOST_PACKAGE);
  const range: string = dependencies[name] ?? dependencies['@mortise/core'];
  return range.replace(/^file:.*?-(\d+\.\d+\.\d+[^/]*)\.tgz$/, '^$1');
}
