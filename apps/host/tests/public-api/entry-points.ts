import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

// These serve Mortise's own tools, and are not promised.
const INTERNAL =
  /^@mortise\/(cli|create|nx-plugin)|\/tooling$|\/testing\/(global-setup|database|host|pgbouncer)$/;

/** The entry points of a checkout: the name that a program imports, and the source file. */
export function allEntryPoints(root) {
  return globSync('{libs,modules,tools}/*/package.json', { cwd: root })
    .sort()
    .flatMap((path) => {
      const manifest = JSON.parse(readFileSync(join(root, path), 'utf8'));
      if (manifest.private) return [];
      return Object.entries(manifest.exports).map(([subpath, file]) => ({
        name: manifest.name + subpath.slice(1),
        file: join(root, dirname(path), file),
      }));
    })
    .filter(({ file }) => /(?<!module)\.ts$/.test(file));
}

export const promisedEntryPoints = (root) =>
  allEntryPoints(root).filter(({ name }) => !INTERNAL.test(name));

/** The namespace of an entry point in a release's `api.d.ts`, such as `$core$contracts`. */
export const namespaceOf = (name) =>
  name
    .replace('@mortise', '')
    .replaceAll('/', () => '$')
    .replaceAll('-', '_');

export const entryPointOf = (namespace) =>
  `@mortise${namespace.replaceAll('$', '/').replaceAll('_', '-')}`;
