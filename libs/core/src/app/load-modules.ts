import { SetupError } from '../kernel/errors/setup-error.ts';
import { checkCompatibility } from '../modules/checks/check-compatibility.ts';
import type { CheckOptions } from '../modules/checks/check-contracts.ts';
import { checkModules } from '../modules/checks/check-modules.ts';
import { hostModulePackages, modulePackage, type Package } from '../modules/loading/discover.ts';
import { type LoadedModule, loadModule } from '../modules/loading/load-module.ts';
import { startOrder } from '../modules/wiring/dependencies.ts';
import { withListEndpoints } from '../modules/wiring/list-endpoints.ts';
import { UserDirectory } from '../services/accounts/user-directory.ts';
import type { Logger } from '../services/logging/logger.ts';
import { type HostManifest, readManifest } from '../web/assets/manifest.ts';
import type { AppOptions } from './app-options.ts';

interface LoadOptions extends CheckOptions {
  /** The package whose bundle holds the vendors that the modules' pages need. */
  readonly bundleDirectory: string | undefined;
  readonly logger: Logger;
  /** Whether the modules run inside an existing app. */
  readonly isMounted: boolean;
}

/** Finds, loads and checks an app's modules, and returns them in start order. */
export async function loadModules(
  { directory, modules }: AppOptions,
  { bundleDirectory, logger, isMounted, ...checkOptions }: LoadOptions,
): Promise<LoadedModule[]> {
  const listed = modules?.map((each) =>
    typeof each === 'string' ? modulePackage(each, directory) : each,
  );
  const hasOwnUsers =
    isMounted &&
    checkOptions.provides?.some(({ contract }) => contract.name === UserDirectory.name);
  // Other modules import the users module's contracts, so an app that has no use for it installs it.
  const isWanted = ({ name }: Package) => !hasOwnUsers || name !== '@mortise/users';
  const sources = listed ?? (directory ? hostModulePackages(directory).filter(isWanted) : []);
  const packages = sources.filter((source) => 'directory' in source);
  const vendors = readManifest<HostManifest>(bundleDirectory)?.vendors;
  const incompatibilities = checkCompatibility(packages, vendors);
  if (incompatibilities.length > 0) throw new SetupError(incompatibilities);

  const loaded = withListEndpoints(await Promise.all(sources.map(loadModule)));
  const diagnostics = checkModules(loaded, checkOptions);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new SetupError(errors);
  if (diagnostics.length === 1) logger.warn('1 warning. Run "mortise doctor" to see it.');
  if (diagnostics.length > 1)
    logger.warn(`${diagnostics.length} warnings. Run "mortise doctor" to see them.`);
  return startOrder(loaded);
}
