import { cpSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import {
  findPackages,
  type PackageIndex,
  type PackedPackage,
  readIndex,
  UsageError,
  withDependencies,
} from './package-index.ts';

const USAGE = 'mortise new <folder> [--modules users,permissions,…] [--packages <folder>]';
const DEFAULT_MODULES =
  'users,permissions,tenants,admin,dashboard,lists,import-export,localization,rate-limiting';
const LIBRARIES = ['@mortise/core', '@mortise/db', '@mortise/ui'];
/** Production needs it for `migrate` and `backup`. */
const CLI = '@mortise/cli';
const TOOLS = ['@mortise/nx-plugin', '@mortise/testing', '@mortise/vite'];
/** Modules that cannot start without `users`. Others only import its contracts. */
const NEED_USERS = ['admin', 'api-tokens', 'oidc', 'tenants'];

/** Writes a workspace that installs Mortise from tarballs in its `vendor/`. Returns the exit code. */
export function createProject(
  args: readonly string[],
  cwd: string,
  print: (text: string) => void,
): number {
  try {
    const { folder, modules, packages } = parseOptions(args);
    const target = resolve(cwd, folder);
    if (
      existsSync(target) &&
      (!statSync(target).isDirectory() || readdirSync(target).some((name) => name !== '.git'))
    )
      throw new UsageError(`${target} is not an empty folder. Choose another.`);
    const source = packages ? resolve(cwd, packages) : findPackages();
    const index = readIndex(source);
    const files = projectFiles(index, packageName(basename(target)), chooseModules(index, modules));
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(target, path)), { recursive: true });
      writeFileSync(join(target, path), text);
    }
    cpSync(source, join(target, 'vendor'), { recursive: true });
    print(`Created ${target}. Run "npm start" in it.`);
    return 0;
  } catch (error) {
    if (!(error instanceof Error) || !(error instanceof UsageError || 'code' in error)) throw error;
    print(`${error.message}\nUsage: ${USAGE}`);
    return 1;
  }
}

function parseOptions(args: readonly string[]): {
  folder: string;
  modules: string;
  packages?: string;
} {
  const options = {
    modules: { type: 'string', default: DEFAULT_MODULES },
    packages: { type: 'string' },
  } as const;
  const { values, positionals } = parseArgs({ args: [...args], options, allowPositionals: true });
  const [folder] = positionals;
  if (!folder || positionals.length > 1) throw new UsageError('Name one folder for the project.');
  return { folder, ...values };
}

function chooseModules({ packages }: PackageIndex, list: string): PackedPackage[] {
  const names = list
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((name) => name && name !== 'none');
  const known = packages.flatMap(({ module }) => module ?? []);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown)
    throw new UsageError(
      `There is no module "${unknown}". Choose from ${known.join(', ')}, or none.`,
    );
  const dependent = names.find((name) => NEED_USERS.includes(name));
  if (dependent && !names.includes('users'))
    throw new UsageError(`${dependent} needs users. Add it to --modules.`);
  return packages.filter(({ module }) => module && names.includes(module));
}

function packageName(folder: string): string {
  const name = folder
    .toLowerCase()
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[a-z0-9]+/g)
    ?.join('-');
  return !name || name === 'mortise' ? 'app' : name;
}

function projectFiles(
  index: PackageIndex,
  name: string,
  modules: readonly PackedPackage[],
): Record<string, string> {
  const changed = (path: string, change: (manifest: Record<string, object>) => object) => ({
    [path]: `${JSON.stringify(change(JSON.parse(index.template[path] ?? '')), null, 2)}\n`,
  });
  // The root names every tarball that is needed, so that npm asks no registry for one of them.
  const vendored = (packages: readonly PackedPackage[], up = '') =>
    Object.fromEntries(packages.map((each) => [each.name, `file:${up}vendor/${each.file}`]));
  const production = withDependencies(index, [
    ...LIBRARIES,
    CLI,
    ...modules.map((each) => each.name),
  ]);
  const tools = withDependencies(index, TOOLS).filter((each) => !production.includes(each));
  return {
    ...index.template,
    ...changed('package.json', (root) => ({
      name,
      ...root,
      dependencies: vendored(production),
      devDependencies: { ...root.devDependencies, ...vendored(tools) },
    })),
    ...changed('apps/host/package.json', (host) => ({
      name: `@${name}/host`,
      ...host,
      dependencies: {
        ...host.dependencies,
        // npm looks for a new module's peers only here.
        ...vendored(withDependencies(index, LIBRARIES), '../../'),
        ...Object.fromEntries(modules.map((each) => [each.name, `^${each.version}`])),
      },
    })),
  };
}
