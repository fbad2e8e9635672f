import { join } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import { type ModuleManifest, readManifest } from '../../web/assets/manifest.ts';
import { findPackage, type Package, readPackage } from '../loading/discover.ts';

const CORE = join(import.meta.dirname, '../../..');

/**
 * Compares what each module says it was built for with this core, and with the vendors that the
 * host's bundle holds. It runs before a module is loaded, which could fail less clearly.
 */
export function checkCompatibility(
  packages: readonly Package[],
  vendors: Readonly<Record<string, string>> = {},
): Diagnostic[] {
  const present: Record<string, string | undefined> = {
    ...vendors,
    '@mortise/core': readPackage(CORE).version,
    '@mortise/db': findPackage('@mortise/db', CORE)?.version,
  };
  const ofPeers = packages.flatMap(({ name, directory, peerDependencies = {} }) =>
    Object.entries(peerDependencies).flatMap(([peer, range]) => {
      const version = present[peer];
      // A range with a colon is a location, such as file:… or workspace:*.
      if (!version || range.includes(':') || satisfies(version, range, { includePrerelease: true }))
        return [];
      return diagnostic(
        'module-incompatible',
        `${directory}/package.json`,
        `${name} was made for ${peer} ${range}, and this app has ${version}.`,
        `Install a version of ${name} that fits, or change ${peer} and build again.`,
      );
    }),
  );
  // An unbuilt host has no vendors at all.
  const isBuilt = Object.keys(vendors).length > 0;
  return [
    ...ofPeers,
    ...(isBuilt ? packages.flatMap((each) => unsharedVendors(each, vendors)) : []),
  ];
}

function unsharedVendors({ name, directory }: Package, shared: object): Diagnostic[] {
  return (readManifest<ModuleManifest>(directory)?.vendors ?? [])
    .filter((vendor) => !Object.hasOwn(shared, vendor))
    .map((vendor) =>
      diagnostic(
        'module-incompatible',
        `${directory}/package.json`,
        `The pages of ${name} import ${vendor}, which the host does not share.`,
        `Add it to the vendors of defineHostConfig, and build the host.`,
      ),
    );
}
