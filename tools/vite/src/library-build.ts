import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { Scanner } from '@tailwindcss/oxide';
import type { Plugin, Rolldown, UserConfig } from 'vite';

export const CHUNK_NAMES = {
  chunkFileNames: '[name].[hash].js',
  assetFileNames: '[name].[hash][extname]',
};

export function libraryConfig(root: string, plugins: Plugin[]): UserConfig {
  return {
    root,
    publicDir: false,
    // One JSX runtime in both modes, so that any module's build runs on any host's.
    oxc: { jsx: { runtime: 'automatic', development: false } },
    plugins: [modes(), ...plugins],
  };
}

function modes(): Plugin {
  return {
    name: 'mortise:modes',
    config: (_config, { mode }) => {
      const isProduction = mode !== 'development';
      return {
        define: {
          'process.env.NODE_ENV': JSON.stringify(isProduction ? 'production' : 'development'),
        },
        build: {
          minify: isProduction,
          sourcemap: !isProduction,
          reportCompressedSize: false,
          // The theme's variables use light-dark(), which must reach the browser as it is.
          cssTarget: ['chrome123', 'firefox128', 'safari17.5'],
          rolldownOptions: {
            // Library mode alone leaves the whitespace in.
            output: { minify: isProduction },
            onLog: (level, log, handle) => {
              if (log.code !== 'MODULE_LEVEL_DIRECTIVE') handle(level, log);
            },
          },
        },
      };
    },
  };
}

/** Writes `manifest.json` and, for production, each file's Brotli and gzip forms. */
export function manifest(
  createManifest: (chunks: Rolldown.OutputChunk[], files: string[]) => object | Promise<object>,
): Plugin {
  return {
    name: 'mortise:manifest',
    enforce: 'post',
    generateBundle: {
      order: 'post',
      async handler(_options, bundle) {
        const outputs = Object.values(bundle);
        const files = outputs.map(({ fileName }) => fileName).sort();
        const emit = (fileName: string, source: string | Uint8Array) =>
          this.emitFile({ type: 'asset', fileName, source });
        for (const output of this.environment.config.mode === 'development' ? [] : outputs) {
          if (!/\.(js|css|svg|json)$/.test(output.fileName)) continue;
          const content = output.type === 'chunk' ? output.code : output.source;
          emit(
            `${output.fileName}.br`,
            brotliCompressSync(content, { params: { [constants.BROTLI_PARAM_QUALITY]: 11 } }),
          );
          emit(`${output.fileName}.gz`, gzipSync(content, { level: 9 }));
        }
        const chunks = outputs.filter((output) => output.type === 'chunk');
        emit('manifest.json', JSON.stringify({ ...(await createManifest(chunks, files)), files }));
      },
    },
  };
}

/** The file names of a chunk and of all that it imports statically, at any depth. */
export function withStaticImports(
  chunk: Rolldown.OutputChunk,
  chunks: readonly Rolldown.OutputChunk[],
): string[] {
  const found = new Set([chunk]);
  for (const { imports } of found) {
    for (const other of chunks) if (imports.includes(other.fileName)) found.add(other);
  }
  return [...found].map(({ fileName }) => fileName);
}

/** The words that may be utility classes, from the bundled files that `isOwn` accepts. */
export function classCandidates(
  chunks: readonly Rolldown.OutputChunk[],
  isOwn: (file: string) => boolean,
): string[] {
  const files = chunks
    .flatMap(({ moduleIds }) => moduleIds)
    .filter((id) => /^[^\0]+\.[jt]sx?$/.test(id) && isOwn(id));
  const sources = files.map((file) => ({
    content: readFileSync(file, 'utf8'),
    extension: extname(file).slice(1),
  }));
  return new Scanner({}).scanFiles(sources).sort();
}
