import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

// Not core's `findPackage`: importing core would take longer than a module's build.

/** The installed version of the package behind an import, such as `react/jsx-runtime`. */
export function versionOf(vendor: string, from: string): string | undefined {
  const name = vendor.split('/').slice(0, vendor.startsWith('@') ? 2 : 1);
  const file = join(from, 'node_modules', ...name, 'package.json');
  if (existsSync(file))
    return JSON.parse(readFileSync(file, 'utf8').trimStart()).version ?? '0.0.0';
  return dirname(from) === from ? undefined : versionOf(vendor, dirname(from));
}
