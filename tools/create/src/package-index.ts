import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface PackedPackage {
  readonly name: string;
  readonly version: string;
  readonly file: string;
  readonly module?: string;
  /** The other packages here that it depends on. */
  readonly needs: readonly string[];
}

/** `index.json`, beside the tarballs. */
export interface PackageIndex {
  readonly packages: readonly PackedPackage[];
  /** A new project's files, by path. */
  readonly template: Readonly<Record<string, string>>;
}

export class UsageError extends Error {}

export function readIndex(directory: string): PackageIndex {
  const file = join(directory, 'index.json');
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  throw new UsageError(
    `${directory} has no index.json. Name the folder that "npm run pack:all" wrote.`,
  );
}

/** The tarballs that came with this code. A checkout packs them again, since it may have changed. */
export function findPackages(from = dirname(fileURLToPath(import.meta.url))): string {
  if (existsSync(join(from, 'tools/pack'))) {
    const { status } = spawnSync('npm run --silent pack:all', {
      cwd: from,
      shell: true,
      stdio: 'inherit',
    });
    if (status !== 0) throw new UsageError('Packing failed, for the reason above.');
  }
  const found = ['dist/packages', 'vendor']
    .map((folder) => join(from, folder))
    .find((folder) => existsSync(join(folder, 'index.json')));
  if (found) return found;
  if (dirname(from) !== from) return findPackages(dirname(from));
  throw new UsageError('Say where the tarballs are, with --packages <folder>.');
}

/** These packages, and those that they depend on. */
export function withDependencies(
  { packages }: PackageIndex,
  names: readonly string[],
): PackedPackage[] {
  const wanted = new Set(names);
  for (const name of wanted)
    for (const need of packages.find((each) => each.name === name)?.needs ?? []) wanted.add(need);
  return packages.filter(({ name }) => wanted.has(name));
}
