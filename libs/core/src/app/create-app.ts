import { type HostConfig, readConfig } from '../kernel/config/config.ts';
import { readEnvironment } from '../kernel/config/environment.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import { Container } from '../kernel/injection/container.ts';
import { findPackage } from '../modules/loading/discover.ts';
import { type LoadedModule, loadCore } from '../modules/loading/load-module.ts';
import { collect, entitiesOf, routesOf } from '../modules/wiring/contributions.ts';
import { Registry } from '../modules/wiring/registry.ts';
import { currentServices } from '../services/access/caller.ts';
import { GrantResolver, Grants } from '../services/access/grants.ts';
import { derivedProviders } from '../services/accounts/derived-providers.ts';
import { SharedCaches } from '../services/caches/shared-caches.ts';
import { createLogger, forwardingLogger, Logger } from '../services/logging/logger.ts';
import { languageOf } from '../services/translations/catalog.ts';
import { Translations } from '../services/translations/translations.ts';
import { Translator } from '../services/translations/translator.ts';
import type { Mount } from '../web/http/mount.ts';
import { publicPathOf } from '../web/http/urls.ts';
import { createPipeline, type Pipeline } from '../web/pipeline/create-pipeline.ts';
import { App } from './app.ts';
import type { AppOptions } from './app-options.ts';
import { assemblePages, readPageOptions } from './assemble-pages.ts';
import { builtInProviders } from './built-in-services.ts';
import { connectDatabase } from './database-hooks.ts';
import { loadModules } from './load-modules.ts';
import { openDatabase } from './open-database.ts';

/**
 * Loads and checks the modules, and opens the database. Call `start()` next. A host's entry file
 * uses `runHost` instead, and an existing server `startMortise`.
 *
 * @throws An error that names each mistake in the configuration or the modules, with its fix.
 * @example
 * ```ts
 * import { createApp } from '@mortise/core';
 * import { Orders } from '@mortise/orders/contracts';
 *
 * const app = await createApp({ directory: 'apps/host' });
 * await app.start();
 * console.log(await app.run(() => app.get(Orders).countByStatus()));
 * await app.stop();
 * ```
 */
export async function createApp(options: AppOptions = {}): Promise<App> {
  const { app } = await assembleApp(options);
  return app;
}

/** The composition root: the one place where all of an app's parts meet. None of them is global. */
export async function assembleApp(
  options: AppOptions,
  mount?: Mount,
): Promise<{ app: App; newPipeline(): Pipeline }> {
  const { directory, provides = [], signInPath } = options;
  const config = readConfig(options.environment ?? readEnvironment());
  const basePath = publicPathOf(config.MORTISE_PUBLIC_URL) + (mount?.basePath ?? '');
  const container = new Container(currentServices);
  const builtInLogger = await createLogger(config, options.logTo);
  const logger = forwardingLogger(builtInLogger, () => container.peek(Logger));

  const bundleDirectory = mount ? mountedBundleDirectory(mount, directory) : directory;
  const modules = await loadModules(options, {
    bundleDirectory,
    logger,
    provides,
    isMounted: !!mount,
    // An existing app may name the tenant itself, and then needs no resolver.
    multiTenant: config.MORTISE_MULTI_TENANT && !mount,
  });
  if (!mount) warnOfInsecureCookies(config, logger);

  const withCore = [loadCore(), ...modules];
  const translations = loadTranslations(withCore, config, container);
  const branding = readPageOptions(options);
  const { database, close: closeDatabase } = await openDatabase(config, modules, (err) =>
    logger.error({ err }, 'An after-commit callback failed'),
  );
  const caches = new SharedCaches(database);
  const grants = new GrantResolver(
    () => container.get(Grants),
    () => container.get(Registry).permissions,
  );
  const shared = { config, container, database, grants, logger };
  const pageSources = assemblePages(options, {
    ...shared,
    modules: withCore,
    bundleDirectory,
    basePath,
    branding,
    caches,
  });
  const { delivery } = pageSources;

  let listeningUrl: string | undefined;
  const publicUrl = () => publicOriginOf(config, listeningUrl) + basePath;
  container.register(
    builtInProviders({
      ...shared,
      modules,
      caches,
      delivery,
      translations,
      builtInLogger,
      publicUrl,
    }),
  );
  container.register(collect(modules, 'provides'));
  container.register(provides);
  container.register(derivedProviders([...collect(modules, 'provides'), ...provides]));
  connectDatabase(database, container, modules);

  const newPipeline = () =>
    createPipeline({
      ...shared,
      pageSources,
      translations,
      basePath,
      signInPath,
      mount,
      routes: modules.flatMap(routesOf),
      rawRoutes: modules.flatMap(({ definition }) => definition.router ?? []),
      earlyMiddleware: collect(modules, 'earlyMiddleware'),
      middleware: collect(modules, 'middleware'),
      entities: modules.flatMap(entitiesOf),
      shellContent: () => container.get(Registry),
    });
  const onListening = (url: string) => {
    listeningUrl = url;
  };
  const app = new App({
    ...shared,
    modules,
    caches,
    delivery,
    closeDatabase,
    newPipeline,
    onListening,
  });
  return { app, newPipeline };
}

/** An existing app's `dist/` is its own, so the pages run on the bundle that comes with the kit. */
function mountedBundleDirectory(mount: Mount, directory = process.cwd()): string | undefined {
  if (!mount.hasPages) return undefined;
  const kit = findPackage('@mortise/ui', directory);
  if (kit) return kit.directory;
  throw new SetupError('Pages need @mortise/ui. Install it, or leave out the option "ui".');
}

function warnOfInsecureCookies(config: HostConfig, logger: Logger): void {
  const isHttps = /^https:/i.test(config.MORTISE_PUBLIC_URL ?? '');
  if (!isHttps || config.MORTISE_TRUSTED_PROXIES > 0) return;
  logger.warn(
    'MORTISE_PUBLIC_URL is https, but no proxy is trusted, so cookies are not marked secure. Set MORTISE_TRUSTED_PROXIES.',
  );
}

function loadTranslations(
  modules: readonly LoadedModule[],
  config: HostConfig,
  container: Container,
): Translations {
  const language = languageOf(config.MORTISE_LANGUAGE) ?? '';
  const catalogs = modules.map((module) => module.catalogs);
  const translations = new Translations(catalogs, language, () => container.peek(Translator));
  if (translations.languages.includes(language)) return translations;
  throw new SetupError(`MORTISE_LANGUAGE must be one of ${translations.languages.join(', ')}.`);
}

/** Never the request's Host header, which would let an attacker choose where a reset link leads. */
function publicOriginOf(config: HostConfig, listeningUrl: string | undefined): string {
  const url = config.MORTISE_PUBLIC_URL ?? listeningUrl;
  return url ? new URL(url).origin : `http://${config.HOST}:${config.PORT}`;
}
