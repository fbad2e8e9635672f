import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** `dist/manifest.json` of a module. File names are relative to it. */
export interface ModuleManifest {
  readonly entry: string;
  /** Each page's chunk, with the chunks that it imports. */
  readonly pages: Readonly<Record<string, readonly string[]>>;
  readonly slots: readonly string[];
  readonly styles: readonly string[];
  /** The words in its source that may be utility classes. */
  readonly candidates: readonly string[];
  /** The imports that it needs the host to share, beyond the built-in ones. */
  readonly vendors?: readonly string[];
  readonly files: readonly string[];
}

/** `dist/manifest.json` of the host. */
export interface HostManifest {
  readonly entry: string;
  readonly imports: Readonly<Record<string, string>>;
  /** The versions of the packages behind those. */
  readonly vendors: Readonly<Record<string, string>>;
  /** The names that each import exports. */
  readonly exports?: Readonly<Record<string, readonly string[]>>;
  /** The plain CSS that its code imports. */
  readonly styles?: readonly string[];
  readonly preload: readonly string[];
  /** The source of the stylesheet under `''`, and what it imports under their names. */
  readonly stylesheets: Readonly<Record<string, string>>;
  readonly candidates: readonly string[];
  readonly files: readonly string[];
}

export function manifestPath(packageDirectory: string): string {
  return join(packageDirectory, 'dist', 'manifest.json');
}

export function readManifest<Manifest>(packageDirectory: string | undefined): Manifest | undefined {
  const file = packageDirectory && manifestPath(packageDirectory);
  return file && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}
