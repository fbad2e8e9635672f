import { isBuiltin } from 'node:module';
import { dirname, resolve, sep } from 'node:path';
import { diagnostic, findCycle, findPackage, type Package } from '@mortise/core/tooling';
import { addDependency, type Finding, packageFile } from './finding.ts';
import type { Sources } from './sources.ts';

export function* checkImports(sources: Sources): Generator<Finding> {
  const packages = [...sources.keys()];
  const imported = new Map(packages.map((each) => [each, new Set<Package>()]));
  for (const [owner, files] of sources) {
    const declared = { ...owner.dependencies, ...owner.peerDependencies, ...owner.devDependencies };
    for (const { file, imports } of files) {
      for (const { specifier } of imports.filter((each) => !isBuiltin(each.specifier))) {
        const isRelative = specifier.startsWith('.');
        const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';
        const target = isRelative
          ? packages.findLast(({ directory }) =>
              resolve(dirname(file), specifier).startsWith(directory + sep),
            )
          : (packages.find((each) => each.name === name) ?? findPackage(name, owner.directory));
        if (target === owner) continue;

        if (target?.mortise && /[\\/]libs$/.test(dirname(owner.directory))) {
          yield diagnostic(
            'library-imports-module',
            file,
            `${owner.name} is a library, and imports the module ${target.name}.`,
            'Define a contract in the library, and let the module provide it.',
          );
        } else if (target?.mortise && specifier !== `${target.name}/contracts`) {
          yield diagnostic(
            'import-internal',
            file,
            `"${specifier}" imports internals of ${target.name}.`,
            `Import from "${target.name}/contracts".`,
          );
        } else if (!isRelative && !(name in declared)) {
          const finding = diagnostic(
            'dependency-undeclared',
            file,
            `${name} is not in ${owner.name}'s package.json.`,
            'Add it to the dependencies.',
          );
          yield { ...finding, applyFix: target && (() => addDependency(owner, target)) };
        }
        if (target?.mortise) imported.get(owner)?.add(target);
      }
    }
  }
  const cycle = findCycle(packages, (each) => [...(imported.get(each) ?? [])]);
  if (!cycle?.[0]) return;
  const message = `Modules import each other: ${cycle.map(({ name }) => name).join(' → ')}.`;
  yield diagnostic(
    'cycle',
    packageFile(cycle[0]),
    message,
    'Keep the shared contract or event in one of them, and let only the other import.',
  );
}
