import { isBuiltin } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { diagnostic } from '@mortise/core/tooling';
import { VENDORS } from '@mortise/vite';
import type { Finding } from './finding.ts';
import type { Source, Sources } from './sources.ts';

const ENTRY = /^src\/(pages\/|slots\/|contracts\.ts$)/;
const SERVER_ONLY =
  /^(@mortise\/(core(\/tooling)?$|db|testing)|(koa|knex|objection|pg|pino)($|\/)|@koa\/)/;
const VENDOR_PACKAGE = /^(react|react-dom|@inertiajs\/[^/]+|@mortise\/ui)($|\/)/;

/** Follows the imports of each page, slot and contracts file, as a bundler would. */
export function* checkBrowserCode(sources: Sources): Generator<Finding> {
  for (const [owner, files] of sources) {
    if (!owner.mortise) continue;
    const relativePath = (file: string) => relative(owner.directory, file).replaceAll('\\', '/');
    const paths = new Map<Source, string[]>(
      files.filter(({ file }) => ENTRY.test(relativePath(file))).map((each) => [each, [each.file]]),
    );
    for (const [{ file, imports }, path] of paths) {
      for (const { specifier } of imports.filter(({ isType }) => !isType)) {
        const next = files.find((each) => each.file === resolve(dirname(file), specifier));
        if (next && !paths.has(next)) paths.set(next, [...path, next.file]);
        if (isBuiltin(specifier) || SERVER_ONLY.test(specifier)) {
          const chain = [...path.map(relativePath), specifier].join(' → ');
          yield diagnostic(
            'server-code-in-browser',
            path[0] ?? file,
            `Server code is reachable: ${chain}.`,
            'Use "import type", or move what is shared into contracts.ts.',
          );
        } else if (VENDOR_PACKAGE.test(specifier) && !VENDORS.includes(specifier)) {
          yield diagnostic(
            'vendor-bundled',
            file,
            `"${specifier}" is not in the import map, so it would be bundled.`,
            `Import from ${VENDORS.join(', ')}.`,
          );
        }
      }
    }
  }
}
