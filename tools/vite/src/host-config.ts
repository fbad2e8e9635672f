import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { HostManifest } from '@mortise/core/tooling';
import { mergeConfig, type Plugin, type Rolldown, type UserConfig } from 'vite';
import {
  CHUNK_NAMES,
  classCandidates,
  libraryConfig,
  manifest,
  withStaticImports,
} from './library-build.ts';
import { versionOf } from './vendor-version.ts';
import { type SharedVendors, VENDORS } from './vendors.ts';

const PREFIX = 'mortise-vendor:';

/**
 * Returns the Vite configuration of the host in `directory`. It builds `src/browser.ts` and the
 * `VENDORS` that modules share, and records `src/styles.css` for the host to compile.
 *
 * @throws `Error` if one of `vendors` is not installed.
 *
 * @example
 * ```ts
 * // apps/host/vite.config.ts
 * import { defineHostConfig } from '@mortise/vite';
 *
 * export default defineHostConfig(import.meta.dirname);
 * ```
 */
export function defineHostConfig(
  directory: string,
  { vendors = [] }: SharedVendors = {},
): UserConfig {
  const root = realpathSync(directory);
  const absent = vendors.find((vendor) => !versionOf(vendor, root));
  if (absent)
    throw new Error(`The vendor "${absent}" is not installed. Add it to the host's dependencies.`);
  const shared = [...new Set([...VENDORS, ...vendors])];
  const require = createRequire(join(root, 'package.json'));
  const createManifest = async (
    chunks: Rolldown.OutputChunk[],
    files: string[],
  ): Promise<Omit<HostManifest, 'files'>> => {
    const entry = (name: string) =>
      chunks.find((chunk) => chunk.isEntry && chunk.name === name) as Rolldown.OutputChunk;
    const byVendor = <Value>(read: (vendor: string) => Value) =>
      Object.fromEntries(shared.map((vendor) => [vendor, read(vendor)]));
    const uiDirectory = dirname(require.resolve('@mortise/ui'));
    const preloaded = [
      'browser',
      ...VENDORS.filter((vendor) => !/^react-dom|compiler/.test(vendor)).map(entryName),
    ];
    return {
      entry: entry('browser').fileName,
      imports: byVendor((vendor) => entry(entryName(vendor)).fileName),
      vendors: byVendor((vendor) => versionOf(vendor, root) as string),
      exports: byVendor((vendor) => entry(entryName(vendor)).exports),
      styles: files.filter((file) => file.endsWith('.css')),
      preload: [...new Set(preloaded.flatMap((name) => withStaticImports(entry(name), chunks)))],
      stylesheets: await collectStylesheets(join(root, 'src/styles.css')),
      candidates: classCandidates(
        chunks,
        (file) => file.startsWith(uiDirectory) || !file.includes('/node_modules/'),
      ),
    };
  };
  // As entries of one library, so that each vendor is bundled once.
  const input = Object.fromEntries(shared.map((vendor) => [entryName(vendor), PREFIX + vendor]));
  return mergeConfig(
    libraryConfig(root, [vendorEntries(root, require), manifest(createManifest)]),
    {
      base: '/_content/host/',
      build: {
        lib: {
          entry: { ...input, browser: 'src/browser.ts' },
          formats: ['es'],
          cssFileName: 'host',
        },
        rolldownOptions: { output: { ...CHUNK_NAMES, entryFileNames: '[name].[hash].js' } },
      },
    },
  );
}

function entryName(vendor: string): string {
  return vendor.replace('@', '').replaceAll('/', '-');
}

/** The exports of a CommonJS package, such as React, have to be named one by one. */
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
    async load(id) {
      if (!id.startsWith(`\0${PREFIX}`)) return undefined;
      const vendor = id.slice(PREFIX.length + 1);
      const resolved = await this.resolve(vendor, join(root, 'package.json'));
      if (!resolved)
        return this.error(`The vendor "${vendor}" cannot be imported. Correct its name.`);
      const { inputFormat, exports } = await this.load(resolved);
      const source = JSON.stringify(vendor);
      if (inputFormat === 'cjs') {
        const named = namesOfCommonJs(require, vendor).map(
          (name) => `const _${name} = all.${name}; export { _${name} as ${name} };`,
        );
        // As bundlers do, for code that was compiled from an ES module.
        const main = 'all.__esModule ? all.default : all';
        return `import all from ${source}; export default ${main}; ${named.join('')}`;
      }
      const main = exports.includes('default') ? `export { default } from ${source};` : '';
      return `export * from ${source}; ${main}`;
    },
  };
}

/** A package that loads only in a browser is left with its default export. */
function namesOfCommonJs(require: NodeJS.Require, vendor: string): string[] {
  try {
    const names = Object.keys(require(vendor));
    return names.filter((name) => /^(?!default$)[A-Za-z_$][\w$]*$/.test(name));
  } catch {
    return [];
  }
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
