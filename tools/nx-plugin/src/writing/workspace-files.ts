import { execSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { formatted } from '@mortise/cli';
import { readJson, type Tree, updateJson } from '@nx/devkit';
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

export function createFiles(tree: Tree, root: string, files: Record<string, string>): void {
  for (const [name, content] of Object.entries(files)) {
    const path = `${root}/${name}`;
    if (tree.exists(path)) throw new Error(`${path} exists already. Choose another name.`);
    tree.write(path, content);
  }
}

export function formatChanges(tree: Tree): void {
  for (const { path, content } of tree.listChanges()) {
    if (content && /\.tsx?$/.test(path))
      tree.write(path, formatted(tree.root, path, content.toString()));
  }
}

/** Without a version, removes it. */
export function setHostDependency(tree: Tree, name: string, version?: string): void {
  updateJson(tree, HOST_PACKAGE, (host) => {
    const entries = Object.entries({ ...host.dependencies, [name]: version }).sort(([a], [b]) =>
      a.localeCompare(b),
    );
    return { ...host, dependencies: Object.fromEntries(entries) };
  });
}

/** What npm install would do for a workspace package, without touching anything else installed. */
export function relink(root: string, name: string, directory?: string): void {
  const link = join(root, 'node_modules', name);
  rmSync(link, { force: true });
  if (directory) {
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(relative(dirname(link), join(root, directory)), link, 'junction');
  }
  execSync('npm install --package-lock-only --ignore-scripts --prefer-offline', {
    cwd: root,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** The range of versions that a module asks for. The host itself may name a tarball. */
export function rangeOnHost(tree: Tree, name: string): string {
  const { dependencies } = readJson(tree, HOST_PACKAGE);
  const range: string = dependencies[name] ?? dependencies['@mortise/core'];
  return range.replace(/^file:.*?-(\d+\.\d+\.\d+[^/]*)\.tgz$/, '^$1');
}
