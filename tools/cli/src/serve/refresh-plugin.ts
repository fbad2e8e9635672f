import { relative } from 'node:path';
import { normalizePath, type Plugin, transformWithOxc } from 'vite';
import { instrument } from './instrument.ts';

const SCRIPT = /\.[jt]sx?$/;
const PACKAGE = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/;

/**
 * Prepares the builds of one module for Fast Refresh. Each source file gets a chunk, so an edit gives
 * a new URL only to that file and to those that import it. The browser evaluates no other again.
 */
export function refreshPlugins(root: string, module: string): Plugin[] {
  const versions = new Map<string, { code: string; count: number }>();
  const idOf = (file: string) => fileId(root, module, file);
  const filter = { id: { include: SCRIPT, exclude: [/\/node_modules\//, /^\0/] } };
  const chunkName = (id: string) =>
    id.startsWith('\0') || id.endsWith('.css')
      ? null
      : (PACKAGE.exec(id)?.[1] ?? normalizePath(relative(root, id))).replace(/[^\w-]+/g, '_');
  return [
    {
      name: 'mortise:refresh-transform',
      enforce: 'pre',
      transform: {
        filter,
        // Vite's own transform would leave out the hooks in `.ts` files.
        async handler(source, file) {
          const { jsx: configured } = this.environment.config.oxc || {};
          const jsx = { ...(typeof configured === 'object' && configured), refresh: true };
          return transformWithOxc(source, file, { jsx, sourcemap: true }).then(
            ({ code, map }) => ({ code, map }),
            // Vite's transform reports the same mistake next, without a stack of this plugin.
            () => undefined,
          );
        },
      },
    },
    {
      name: 'mortise:refresh',
      config: () => ({
        build: {
          rolldownOptions: {
            preserveEntrySignatures: 'allow-extension',
            output: {
              minifyInternalExports: false,
              codeSplitting: {
                includeDependenciesRecursively: false,
                groups: [{ name: chunkName }],
              },
            },
          },
        },
      }),
      transform: {
        filter,
        handler(compiled, file) {
          const code = instrument(compiled, idOf(file), file.endsWith('x'));
          return code ? { code, map: null } : undefined;
        },
      },
      // An undone edit would get its old URL back, which the browser does not evaluate again.
      augmentChunkHash({ name, modules }) {
        const code = Object.values(modules)
          .map((each) => each.code)
          .join();
        const last = versions.get(name);
        const count = last?.code === code ? last.count : (last?.count ?? 0) + 1;
        versions.set(name, { code, count });
        return String(count);
      },
    },
  ];
}

/** With the module's name, since several modules may bundle one file. */
export function fileId(root: string, module: string, file: string): string {
  return `${module}:${normalizePath(relative(root, file))}`;
}
