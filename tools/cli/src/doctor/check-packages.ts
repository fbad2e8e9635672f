import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  componentNames,
  diagnostic,
  type Package,
  readPackage,
  sourceFiles,
} from '@mortise/core/tooling';
import { outdatedNames } from '../workspace/names.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { addDependency, type Finding, packageFile } from './finding.ts';

export const VITE_CONFIG = `import { defineModuleConfig } from '@mortise/vite';

export default defineModuleConfig(import.meta.dirname);
`;

// Text that survives minifying, from React, React DOM and Inertia.
const VENDOR_MARKS = /react\.transitional\.element|X-Inertia-Partial-Data/;

export function* checkPackages(
  workspace: Workspace,
  packages: readonly Package[],
): Generator<Finding> {
  const host = readPackage(workspace.hostDirectory);
  for (const each of packages.filter(({ mortise }) => mortise)) {
    if (
      dirname(each.directory) === join(workspace.root, 'modules') &&
      !host.dependencies?.[each.name]
    ) {
      const finding = diagnostic(
        'module-unlisted',
        packageFile(host),
        `${each.name} is not among the host's dependencies, so it does not run.`,
        'Add it and run npm install, or remove the module.',
        'warning',
      );
      yield { ...finding, applyFix: () => addDependency(host, each) };
    }
    const names = outdatedNames(each);
    if (names) {
      const finding = diagnostic(
        'names-outdated',
        names.file,
        "It does not match the module's pages, slots, messages and permissions.",
        'Run mortise doctor --fix.',
      );
      yield { ...finding, applyFix: () => writeFileSync(names.file, names.text) };
    }
    yield* checkBuild(each);
  }
}

function* checkBuild({ name, directory }: Package): Generator<Finding> {
  const config = join(directory, 'vite.config.ts');
  const hasPages = (['pages', 'slots'] as const).some(
    (folder) => componentNames(name, join(directory, 'src'), folder).length > 0,
  );
  if (hasPages && !existsSync(config)) {
    const finding = diagnostic(
      'vite-config-missing',
      config,
      `${name} has pages, and nothing builds them.`,
      'Add it with export default defineModuleConfig(import.meta.dirname).',
    );
    yield { ...finding, applyFix: () => writeFileSync(config, VITE_CONFIG) };
  }
  const dist = join(directory, 'dist');
  const bundle = sourceFiles(dist, /\.js$/).find((file) =>
    VENDOR_MARKS.test(readFileSync(join(dist, file), 'utf8')),
  );
  if (bundle)
    yield diagnostic(
      'vendor-bundled',
      join(dist, bundle),
      'It contains a copy of React or Inertia.',
      'Build with defineModuleConfig, and keep its externals.',
    );
}
