import type { DestinationStream } from 'pino';
import { Assets } from '../assets/assets.ts';
import { SharedCaches } from '../caches/shared-caches.ts';
import { readConfig } from '../config/config.ts';
import { type Environment, readEnvironment } from '../config/environment.ts';
import { Container } from '../contracts/container.ts';
import type { Provider } from '../contracts/contract.ts';
import { checkModules } from '../diagnostics/check-modules.ts';
import { SetupError } from '../diagnostics/diagnostic.ts';
import { createLogger } from '../logging/logger.ts';
import type { ModuleDefinition } from '../modules/define-module.ts';
import { hostModulePackages, type Package } from '../modules/discover.ts';
import { loadCore, loadModule } from '../modules/load-module.ts';
import { startOrder } from '../modules/wiring.ts';
import { languageOf } from '../translations/catalog.ts';
import { Translations } from '../translations/translator.ts';
import { App } from './app.ts';
import { builtInProviders } from './built-in.ts';
import { openDatabase } from './open-database.ts';
import type { Runtime } from './runtime.ts';

export type { App };

export interface AppOptions {
  /** The host's package: its dependencies are the modules, and its `dist/` the browser entry. */
  readonly directory?: string;
  /** Takes the place of the modules that `directory` lists. */
  readonly modules?: readonly (ModuleDefinition | Package)[];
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
  const { directory, provides = [], signInPath = '/account/login' } = options;
  const config = readConfig(options.environment ?? readEnvironment());
  const logger = await createLogger(config, options.logTo);
  const sources = options.modules ?? (directory ? hostModulePackages(directory) : []);
  const loaded = await Promise.all(sources.map(loadModule));

  const findings = checkModules(loaded, { provides, multiTenant: config.MORTISE_MULTI_TENANT });
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new SetupError(errors);
  if (findings.length > 0) logger.warn(`"mortise doctor" has ${findings.length} to warn of`);

  const modules = startOrder(loaded);
  const withCore = [loadCore(), ...modules];
  const language = languageOf(config.MORTISE_LANGUAGE) ?? '';
  const translations = new Translations(withCore, language);
  if (!translations.languages.includes(language)) {
    throw new SetupError(`MORTISE_LANGUAGE must be one of ${translations.languages.join(', ')}.`);
  }
  const assets = new Assets(directory, withCore, config.MORTISE_DEV);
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
  };
  return new App(runtime, close);
}
