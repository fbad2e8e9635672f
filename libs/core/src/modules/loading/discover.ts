import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { diagnostic } from '../../kernel/errors/diagnostic.ts';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import { decodeText } from '../../kernel/text/decode-text.ts';

type Dependencies = Readonly<Record<string, string>>;

export interface Package {
  readonly directory: string;
  readonly name: string;
  readonly version?: string;
  readonly description?: string;
  readonly exports?: Readonly<Record<string, string | { readonly default: string }>>;
  readonly dependencies?: Dependencies;
  readonly peerDependencies?: Dependencies;
  readonly devDependencies?: Dependencies;
  /** Marks the package as a module. */
  readonly mortise?: { readonly module: string };
}

export function readPackage(directory: string): Package {
  const file = join(directory, 'package.json');
  try {
    return { ...JSON.parse(decodeText(readFileSync(file))), directory: realpathSync(directory) };
  } catch (error) {
    throw new SetupError(`${file} cannot be read: ${(error as Error).message}`);
  }
}

export function findPackage(name: string, from: string): Package | undefined {
  const directory = join(from, 'node_modules', name);
  if (existsSync(join(directory, 'package.json'))) return readPackage(directory);
  return dirname(from) === from ? undefined : findPackage(name, dirname(from));
}

/** A host's modules are those of its dependencies that say they are one. */
export function hostModulePackages(hostDirectory: string): Package[] {
  const host = readPackage(hostDirectory);
  return Object.keys(host.dependencies ?? {}).flatMap((name) => {
    const found = findPackage(name, host.directory);
    if (found) return found.mortise ? found : [];
    const file = join(host.directory, 'package.json');
    throw new SetupError([
      diagnostic('package-not-installed', file, `${name} is not installed.`, 'Run npm install.'),
    ]);
  });
}

/** By its package's name, or by the path of its folder. */
export function modulePackage(name: string, from = process.cwd()): Package {
  const found = /^[./]/.test(name) ? readPackage(resolve(from, name)) : findPackage(name, from);
  if (found?.mortise) return found;
  throw new SetupError(
    found
      ? `${name} is not a module. Add "mortise": { "module": "<name>" } to its package.json.`
      : `${name} is not installed. Install it, or correct the name.`,
  );
}
