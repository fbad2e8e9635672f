import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Diagnostic, decodeText, type Package } from '@mortise/core/tooling';

export interface Finding extends Diagnostic {
  /** What `--fix` does about it. */
  readonly applyFix?: () => void;
}

export function packageFile({ directory }: Pick<Package, 'directory'>): string {
  return join(directory, 'package.json');
}

export function addDependency(to: Pick<Package, 'directory'>, { name, version }: Package): void {
  const manifest = JSON.parse(decodeText(readFileSync(packageFile(to))));
  const entries = Object.entries({
    ...manifest.dependencies,
    [name]: version ? `^${version}` : '*',
  });
  manifest.dependencies = Object.fromEntries(entries.sort(([a], [b]) => a.localeCompare(b)));
  writeFileSync(packageFile(to), `${JSON.stringify(manifest, null, 2)}\n`);
}
