import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { ModuleManifest } from '@mortise/core/tooling';
import {
  esmExternalRequirePlugin,
  mergeConfig,
  normalizePath,
  type Plugin,
  type Rolldown,
  type UserConfig,
} from 'vite';
import {
  CHUNK_NAMES,
  classCandidates,
  libraryConfig,
  manifest,
  withStaticImports,
} from './library-build.ts';
import { releaseRecord } from './release-record.ts';
import { type SharedVendors, VENDORS } from './vendors.ts';

const ENTRY = 'mortise-pages.js';
const VENDOR_FILE =
  /\/node_modules\/(react|react-dom|@inertiajs\/[^/]+|@mortise\/ui)\/|\/libs\/ui\/src\//;

/**
 * Returns the Vite configuration of the module in `directory`. It builds each file in `src/pages`
 * and `src/slots` as a lazy chunk, and leaves the `VENDORS` to the host. Extend it with Vite's
 * `mergeConfig`.
 *
 * @throws `Error` during the build, if an import would bundle a second copy of React, Inertia or
 * `@mortise/ui`.
 * @example
 * ```ts
 * // modules/orders/vite.config.ts
 * import { defineModuleConfig } from '@mortise/vite';
 *
 * export default defineModuleConfig(import.meta.dirname);
 * ```
 */
export function defineModuleConfig(
  directory: string,
  { vendors = [] }: SharedVendors = {},
): UserConfig {
  const external = [...VENDORS, ...vendors];
  const root = realpathSync(directory);
  const name: string = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8').trimStart())
    .mortise.module;
  const createManifest = (
    chunks: Rolldown.OutputChunk[],
    files: string[],
  ): Omit<ModuleManifest, 'files'> => {
    const bundled = chunks.flatMap(({ moduleIds }) => moduleIds).find((id) => VENDOR_FILE.test(id));
    if (bundled)
      throw new Error(
        `${name} would bundle ${bundled}. Import it as one of ${VENDORS.join(', ')}.`,
      );
    const pages = components(root, name, 'pages').map(([page, file]) => {
      const chunk = chunks.find(({ facadeModuleId }) => facadeModuleId === file);
      return [page, chunk ? withStaticImports(chunk, chunks) : []];
    });
    return {
      entry: chunks.find(({ isEntry }) => isEntry)?.fileName ?? '',
      pages: Object.fromEntries(pages),
      slots: components(root, name, 'slots').map(([slot]) => slot),
      styles: files.filter((file) => file.endsWith('.css')),
      candidates: classCandidates(chunks, (file) => !file.includes('/node_modules/')),
      vendors: vendors.length > 0 ? vendors : undefined,
    };
  };
  const plugins = [
    registry(root, name),
    esmExternalRequirePlugin({ external }),
    manifest(createManifest),
    releaseRecord(root, external),
  ];
  return mergeConfig(libraryConfig(root, plugins), {
    base: `/_content/${name}/`,
    build: {
      lib: { entry: ENTRY, formats: ['es'], cssFileName: name },
      rolldownOptions: { output: { ...CHUNK_NAMES, entryFileNames: `${name}.pages.[hash].js` } },
    },
  });
}

/** The entry: one lazy import for each file in `pages/` and `slots/`. */
function registry(root: string, name: string): Plugin {
  const list = (folder: string) => {
    const loaders = components(root, name, folder).map(
      ([key, file]) => `${JSON.stringify(key)}: () => import(${JSON.stringify(file)})`,
    );
    return `export const ${folder} = {${loaders.join(', ')}};`;
  };
  return {
    name: 'mortise:registry',
    enforce: 'pre',
    resolveId: (id) => (id.endsWith(ENTRY) ? `\0${ENTRY}` : undefined),
    load(id) {
      if (id !== `\0${ENTRY}`) return undefined;
      this.addWatchFile(join(root, 'src'));
      return list('pages') + list('slots');
    },
  };
}

// Not shared with core: importing core would take longer than the build itself.
function components(root: string, name: string, folder: string): [name: string, file: string][] {
  const directory = join(root, 'src', folder);
  const files = existsSync(directory)
    ? readdirSync(directory, { recursive: true, encoding: 'utf8' }).map(normalizePath)
    : [];
  return files
    .filter((file) => /^(?!\.).*(?<!\.test|\.spec)\.tsx$/.test(file))
    .sort()
    .map((file) => [`${name}/${file.slice(0, -4)}`, normalizePath(join(directory, file))]);
}
