import type { Database } from '@mortise/db';
import type { HostConfig } from '../kernel/config/config.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import type { LoadedModule } from '../modules/loading/load-module.ts';
import { assetSourceOf } from '../modules/wiring/contributions.ts';
import { pageContractOf, sourcesByModule } from '../modules/wiring/page-contracts.ts';
import type { Caches } from '../services/caches/cache.ts';
import type { Logger } from '../services/logging/logger.ts';
import { Assets } from '../web/assets/assets.ts';
import { type Branding, readBranding } from '../web/assets/branding.ts';
import { faultsOfSources } from '../web/http/content-policy.ts';
import type { PageSources } from '../web/inertia/page-renderer.ts';
import { PageDelivery } from '../web/releases/page-delivery.ts';
import type { AppOptions } from './app-options.ts';

interface Dependencies {
  readonly config: HostConfig;
  /** With core, whose messages and error page are served like a module's. */
  readonly modules: readonly LoadedModule[];
  readonly bundleDirectory: string | undefined;
  readonly basePath: string;
  readonly branding: Branding;
  readonly caches: Caches;
  readonly database: Database;
  readonly logger: Logger;
}

/** Checks the host's options for its pages, and reads its images. */
export function readPageOptions(options: AppOptions): Branding {
  const faults = faultsOfSources(options.csp).map(({ cause, fix }) => `The option ${cause} ${fix}`);
  if (faults.length > 0) throw new SetupError(faults.join('\n'));
  return readBranding(options, options.directory);
}

/** Puts together what pages are made of: the installed bundles, releases and the document. */
export function assemblePages(options: AppOptions, dependencies: Dependencies): PageSources {
  const { config, modules, basePath, branding, caches, database, logger } = dependencies;
  const isDevelopment = config.MORTISE_DEV;
  const assetUrl = isDevelopment ? undefined : config.MORTISE_ASSET_URL;
  const assets = new Assets({
    hostDirectory: dependencies.bundleDirectory,
    modules: modules.map(assetSourceOf),
    base: assetUrl ?? basePath,
    branding,
    database,
    isDevelopment,
  });
  const delivery = new PageDelivery({
    assets,
    caches,
    database,
    logger,
    isDevelopment,
    multiTenant: config.MORTISE_MULTI_TENANT,
    contractOf: (name) => pageContractOf(modules, name),
  });
  const assetOrigin = assetUrl && new URL(assetUrl).origin;
  return {
    assets,
    delivery,
    sourcesByModule: sourcesByModule(modules, options.csp),
    document: { basePath, isDevelopment, assetOrigin, head: options.head },
  };
}
