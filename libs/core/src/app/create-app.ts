import type { DestinationStream } from 'pino';
import { readConfig } from '../kernel/config/config.ts';
import { type Environment, readEnvironment } from '../kernel/config/environment.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import { Container } from '../kernel/injection/container.ts';
import type { Provider } from '../kernel/injection/contract.ts';
import { checkCompatibility } from '../modules/checks/check-compatibility.ts';
import { checkModules } from '../modules/checks/check-modules.ts';
import type { ModuleDefinition } from '../modules/definition/define-module.ts';
import {
  findPackage,
  hostModulePackages,
  modulePackage,
  type Package,
} from '../modules/loading/discover.ts';
import { loadCore, loadModule } from '../modules/loading/load-module.ts';
import { languageOf } from '../modules/loading/read-catalogs.ts';
import { startOrder } from '../modules/wiring/dependencies.ts';
import { SharedCaches } from '../services/caches/shared-caches.ts';
import { createLogger } from '../services/logging/logger.ts';
import { Translations } from '../services/translations/translator.ts';
import { Assets } from '../web/assets/assets.ts';
import { type HostManifest, readManifest } from '../web/assets/manifest.ts';
import type { Mount } from '../web/http/mount.ts';
import { publicPathOf } from '../web/http/public-url.ts';
import { App } from './app.ts';
import { builtInProviders } from './built-in-services.ts';
import { openDatabase } from './open-database.ts';
import type { Runtime } from './runtime.ts';

export type { App };

export interface AppOptions {
  /** The host's package: its dependencies are the modules, and its `dist/` the browser entry. */
  readonly directory?: string;
  /** Takes the place of the modules that `directory` lists. A string names a package or a folder. */
  readonly modules?: readonly (string | ModuleDefinition | Package)[];
  /** Services that take the place of the modules' own. */
  readonly provides?: readonly Provider[];
  /** Default: the process's, over `.env`. */
  readonly environment?: Environment;
  /** Where a stranger is sent. Default: `/account/login`. */
  readonly signInPath?: string;
  readonly logTo?: DestinationStream;
}

/** Loads and checks the modules, and opens the database. Call `start()` next. */
export async function createApp(options: AppOptions = {}): Promise<App> {
  const { runtime, close } = await createRuntime(options);
  return new App(runtime, close);
}

export async function createRuntime(
  options: AppOptions,
  mount?: Mount,
): Promise<{ runtime: Runtime; close(): Promise<void> }> {
  const { directory, provides = [], signInPath } = options;
  const config = readConfig(options.environment ?? readEnvironment());
  const basePath = publicPathOf(config.MORTISE_PUBLIC_URL) + (mount?.basePath ?? '');
  const logger = await createLogger(config, options.logTo);
  const sources =
    options.modules?.map((each) =>
      typeof each === 'string' ? modulePackage(each, directory) : each,
    ) ?? (directory ? hostModulePackages(directory) : []);
  const bundleDirectory = mount ? bundleFor(mount, directory) : directory;
  const packages = sources.filter((source) => 'directory' in source);
  const misfits = checkCompatibility(
    packages,
    readManifest<HostManifest>(bundleDirectory)?.vendors,
  );
  if (misfits.length > 0) throw new SetupError(misfits);
  const loaded = await Promise.all(sources.map(loadModule));

  // An existing app may name the tenant itself, and then needs no resolver.
  const findings = checkModules(loaded, {
    provides,
    multiTenant: config.MORTISE_MULTI_TENANT && !mount,
  });
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new SetupError(errors);
  if (findings.length > 0) logger.warn(`"mortise doctor" has ${findings.length} to warn of`);
  if (
    !mount &&
    /^https:/i.test(config.MORTISE_PUBLIC_URL ?? '') &&
    config.MORTISE_TRUSTED_PROXIES === 0
  ) {
    logger.warn(
      'MORTISE_PUBLIC_URL is https, but no proxy is trusted, so cookies are not marked secure. Set MORTISE_TRUSTED_PROXIES.',
    );
  }

  const modules = startOrder(loaded);
  const withCore = [loadCore(), ...modules];
  const language = languageOf(config.MORTISE_LANGUAGE) ?? '';
  const translations = new Translations(withCore, language);
  if (!translations.languages.includes(language)) {
    throw new SetupError(`MORTISE_LANGUAGE must be one of ${translations.languages.join(', ')}.`);
  }
  const assets = new Assets(bundleDirectory, withCore, basePath, config.MORTISE_DEV);
  const ofModules = modules.flatMap(({ definition }) => definition.provides ?? []);
  const container = new Container(
    builtInProviders(() => runtime),
    ofModules,
    provides,
  );

  const { database, close } = await openDatabase(config, modules, (err) =>
    logger.error({ err }, 'An after-commit callback failed'),
  );
  const caches = new SharedCaches(database);
  const runtime: Runtime = {
    config,
    modules,
    database,
    container,
    translations,
    assets,
    caches,
    logger,
    signInPath,
    mount,
    basePath,
  };
  return { runtime, close };
}

/** An existing app's `dist/` is its own, so the pages run on the bundle that comes with the kit. */
function bundleFor({ hasPages }: Mount, directory = process.cwd()): string | undefined {
  if (!hasPages) return undefined;
  const kit = findPackage('@mortise/ui', directory);
  if (kit) return kit.directory;
  throw new SetupError('Pages need @mortise/ui. Install it, or leave out the option "ui".');
}
