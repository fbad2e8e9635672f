import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Catalog } from '../../services/translations/catalog.ts';
import { type ModuleManifest, readManifest } from './manifest.ts';

/** What a module has for the browser besides its built files. */
export interface ModuleContent {
  /** Its messages, by language. */
  readonly catalogs: Readonly<Record<string, Catalog>>;
  /** The SVG of each icon, by its name. */
  readonly icons: Readonly<Record<string, string>>;
}

export interface AssetSource extends ModuleContent {
  readonly name: string;
  readonly packageDirectory: string | undefined;
}

/** One build of one module's pages, installed or published. It is plain JSON. */
export interface Bundle extends ModuleContent {
  readonly module: string;
  /** A hash of its manifest, strings and icons. */
  readonly id: string;
  readonly manifest?: ModuleManifest;
  /** The integrity hash of each script and stylesheet, by its file name. */
  readonly integrity: Readonly<Record<string, string>>;
}

export function readBundle(source: AssetSource, { withIntegrity = true } = {}): Bundle {
  const { name: module, packageDirectory, catalogs, icons } = source;
  const manifest = readManifest<ModuleManifest>(packageDirectory);
  const integrity = withIntegrity ? integrityOfFiles(packageDirectory, manifest?.files) : {};
  const id = shortHash(JSON.stringify([module, manifest, catalogs, icons]));
  return { module, id, manifest, integrity, catalogs, icons };
}

/** From the files and not from the build, since tools such as error trackers edit them afterwards. */
export function integrityOfFiles(
  packageDirectory = '',
  files: readonly string[] = [],
): Record<string, string> {
  const entries = files
    .filter((file) => /\.(js|css)$/.test(file))
    .flatMap((file) => {
      const content = readBuiltFile(packageDirectory, file);
      return content ? [[file, integrityOf(content)]] : [];
    });
  return Object.fromEntries(entries);
}

export function readBuiltFile(packageDirectory: string, file: string): Buffer | undefined {
  try {
    return readFileSync(join(packageDirectory, 'dist', file));
  } catch {
    return undefined;
  }
}

/** Where a file is below `/_content/`, as a request spells it. */
export function assetPath(module: string, file: string): string {
  return encodeURI(`${module}/${file}`);
}

export function integrityOf(content: string | Buffer): string {
  return `sha384-${createHash('sha384').update(content).digest('base64')}`;
}

export function shortHash(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 12);
}
