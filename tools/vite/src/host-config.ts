import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { findPackage, type HostManifest } from '@mortise/core/tooling';
import { mergeConfig, type Plugin, type Rolldown, type UserConfig } from 'vite';
import {
  CHUNK_NAMES,
  classCandidates,
  libraryConfig,
  manifest,
  withStaticImports,
} from './library-build.ts';
import { VENDORS } from './vendors.ts';

const PREFIX = 'mortise-vendor:';

/**
 * Returns the Vite configuration of the host in `directory`. It builds `src/browser.ts` and the
 * `VENDORS` that modules share, and records `src/styles.css` for the host to compile.
 *
 * @example
 * ```ts
 * // apps/host/vite.config.ts
 * import { defineHostConfig } from '@mortise/vite';
 *
 * export default defineHostConfig(import.meta.dirname);
 * ```
 */
export function defineHostConfig(directory: string): UserConfig {
  const root = realpathSync(directory);
  const require = createRequire(join(root, 'package.json'));
  const createManifest = async (
    chunks: Rolldown.OutputChunk[],
  ): Promise<Omit<HostManifest, 'files'>> => {
    const entry = (name: string) =>
      chunks.find((chunk) => chunk.isEntry && chunk.name === name) as Rolldown.OutputChunk;
    const uiDirectory = dirname(require.resolve('@mortise/ui'));
    const preloaded = [
      'browser',
      ...VENDORS.filter((vendor) => !/^react-dom|compiler/.test(vendor)).map(entryName),
    ];
    return {
      entry: entry('browser').fileName,
      imports: Object.fromEntries(
        VENDORS.map((vendor) => [vendor, entry(entryName(vendor)).fileName]),
      ),
      vendors: Object.fromEntries(
        VENDORS.flatMap((vendor) => {
          const version = findPackage(vendor, root)?.version;
          return version ? [[vendor, version]] : [];
        }),
      ),
      preload: [...new Set(preloaded.flatMap((name) => withStaticImports(entry(name), chunks)))],
      stylesheets: await collectStylesheets(join(root, 'src/styles.css')),
      candidates: classCandidates(
        chunks,
        (file) => file.startsWith(uiDirectory) || !file.includes('/node_modules/'),
      ),
    };
  };
  // As entries of one library, so that each vendor is bundled once.
  const input = Object.fromEntries(VENDORS.map((vendor) => [entryName(vendor), PREFIX + vendor]));
  return mergeConfig(
    libraryConfig(root, [vendorEntries(root, require), manifest(createManifest)]),
    {
      base: '/_content/host/',
      build: {
        lib: { entry: { ...input, browser: 'src/browser.ts' }, formats: ['es'] },
        rolldownOptions: { output: { ...CHUNK_NAMES, entryFileNames: '[name].[hash].js' } },
      },
    },
  );
}

function entryName(vendor: string): string {
  return vendor.replace('@', '').replaceAll('/', '-');
}

/** React is CommonJS, so its exports have to be named one by one. */
function vendorEntries(root: string, require: NodeJS.Require): Plugin {
  return {
    name: 'mortise:vendors',
    enforce: 'pre',
    resolveId(id, importer) {
      if (id.includes(PREFIX)) return `\0${id.slice(id.indexOf(PREFIX))}`;
      return importer?.startsWith(`\0${PREFIX}`)
        ? this.resolve(id, join(root, 'package.json'))
        : undefined;
    },
    load(id) {
      if (!id.startsWith(`\0${PREFIX}`)) return undefined;
      const vendor = id.slice(PREFIX.length + 1);
      if (!vendor.startsWith('react')) return `export * from '${vendor}';`;
      const names = Object.keys(require(vendor));
      return `import all from '${vendor}'; export default all; export const {${names}} = all;`;
    },
  };
}

/** The host compiles the stylesheet at run time, when it knows its modules but has no CSS sources. */
async function collectStylesheets(file: string): Promise<Record<string, string>> {
  const { compile } = await import('tailwindcss');
  const stylesheets: Record<string, string> = { '': readFileSync(file, 'utf8') };
  await compile(stylesheets[''] ?? '', {
    base: dirname(file),
    loadStylesheet: async (id, base) => {
      const path = createRequire(join(base, 'any')).resolve(
        id === 'tailwindcss' ? 'tailwindcss/index.css' : id,
      );
      stylesheets[id] = readFileSync(path, 'utf8');
      return { path, base: dirname(path), content: stylesheets[id] };
    },
  });
  return stylesheets;
}
