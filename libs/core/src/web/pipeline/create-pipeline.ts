import type { Database, EntityType } from '@mortise/db';
import Koa, { type Middleware } from 'koa';
import type { HostConfig } from '../../kernel/config/config.ts';
import { NotFoundError } from '../../kernel/errors/domain-errors.ts';
import type { Container } from '../../kernel/injection/container.ts';
import type { Using } from '../../kernel/injection/provider.ts';
import type { GrantResolver } from '../../services/access/grants.ts';
import type { Logger } from '../../services/logging/logger.ts';
import type { Translations } from '../../services/translations/translations.ts';
import type { Build } from '../assets/build.ts';
import type { RawRoutes } from '../endpoints/raw-routes.ts';
import type { Route } from '../endpoints/route.ts';
import { clientIpWithoutPort } from '../http/client-ip.ts';
import { issueCsrfToken } from '../http/csrf.ts';
import { unbufferEventStream } from '../http/event-streams.ts';
import type { Mount } from '../http/mount.ts';
import { securityHeaders } from '../http/security-headers.ts';
import { cutOffSlowClient } from '../http/slow-clients.ts';
import { PageRenderer, type PageSources } from '../inertia/page-renderer.ts';
import { isPrecognition } from '../inertia/protocol.ts';
import { RedirectSender } from '../inertia/redirect-sender.ts';
import { buildShell, type ShellContent } from '../shell/build-shell.ts';
import { cors } from './cors.ts';
import { EndpointRunner } from './endpoint-runner.ts';
import { errorHandler } from './error-handler.ts';
import { fallback } from './fallback.ts';
import { hostRoutes } from './host-routes.ts';
import { CallerIdentifier } from './identify.ts';
import { inUnitOfWork } from './in-unit-of-work.ts';
import { LocationSetter } from './location-setter.ts';
import { metrics } from './metrics.ts';
import { atPublicUrl } from './public-url.ts';
import { requestLog } from './request-log.ts';
import { Routers } from './routers.ts';

interface PipelineOptions {
  readonly config: HostConfig;
  /** What the path of every page starts with. Empty unless the pages are under a sub-path. */
  readonly basePath: string;
  readonly signInPath: string | undefined;
  /** Set inside an existing app. */
  readonly mount: Mount | undefined;

  readonly routes: readonly Route[];
  readonly rawRoutes: readonly RawRoutes[];
  readonly earlyMiddleware: readonly Using<Middleware>[];
  readonly middleware: readonly Using<Middleware>[];
  /** The entities that some model refers to. */
  readonly entities: readonly EntityType[];
  readonly shellContent: () => ShellContent;

  readonly pageSources: PageSources;
  readonly container: Container;
  readonly database: Database;
  readonly grants: GrantResolver;
  readonly logger: Logger;
  readonly translations: Translations;
}

export interface Pipeline {
  readonly koa: Koa;
  readonly routers: Routers;
  readonly identifier: CallerIdentifier;
}

/** The path of a request, from top to bottom. */
export function createPipeline(options: PipelineOptions): Pipeline {
  const { config, basePath, mount, container, database, logger, translations } = options;
  const { pages, redirects } = createResponders(options);
  const runner = new EndpointRunner({
    container,
    translations,
    pages,
    redirects,
    locations: new LocationSetter(options.routes, basePath, mount),
    logger,
    isDevelopment: config.MORTISE_DEV,
  });
  const routers = new Routers({
    routes: options.routes,
    rawRoutes: options.rawRoutes,
    container,
    runner,
  });
  const identifier = new CallerIdentifier({
    appName: config.MORTISE_APP_NAME,
    multiTenant: config.MORTISE_MULTI_TENANT,
    grants: options.grants,
    container,
    database,
    translations,
    mount,
  });
  const handleErrors = errorHandler({ container, logger, translations, pages, redirects });

  const proxies = config.MORTISE_TRUSTED_PROXIES;
  const koa = new Koa({ proxy: proxies > 0, maxIpsCount: proxies });
  koa.on('error', (err) => logger.debug({ err }, 'A response was cut short'));

  // Every request
  if (proxies > 0) koa.use(clientIpWithoutPort);
  koa.use(
    atPublicUrl(
      { publicUrl: config.MORTISE_PUBLIC_URL, basePath, mount },
      (method, path) => !!routers.kindOf(method, path),
    ),
  );
  koa.use(securityHeaders);
  koa.use(requestLog(logger));
  koa.use(finishResponse);
  koa.use(handleErrors);
  koa.use(
    cors({
      configuredOrigins: config.MORTISE_CORS_ORIGINS,
      container,
      database,
      isApi: (method, path) => routers.endpointKindOf(method, path) === 'api',
    }),
  );
  if (config.MORTISE_METRICS_TOKEN) koa.use(metrics(config.MORTISE_METRICS_TOKEN));
  koa.use(hostRoutes(options.pageSources.assets, container));
  if (config.MORTISE_ROLE === 'worker') koa.use(rejectOnWorker);

  // Requests for the modules
  koa.use(prepareForBrowsers);
  for (const middleware of options.earlyMiddleware) {
    koa.use((ctx, next) => database.run(() => container.call(middleware)(ctx, next)));
  }
  koa.use((ctx, next) => identifier.runAsSender(ctx, next));
  // Again, now that an error page can show the caller's menus in their language.
  koa.use(handleErrors);
  koa.use(inUnitOfWork);
  for (const middleware of options.middleware) {
    koa.use((ctx, next) => container.call(middleware)(ctx, next));
  }
  for (const router of routers.middleware()) koa.use(router);
  koa.use(
    fallback({
      container,
      isMounted: !!mount,
      pages,
      redirects,
      currentMenus: () => options.shellContent().menus(),
      allowedMethods: (path) => routers.allowedMethods(path),
    }),
  );
  return { koa, routers, identifier };
}

function createResponders(options: PipelineOptions): {
  pages: PageRenderer;
  redirects: RedirectSender;
} {
  const { config, basePath, signInPath, routes, container, logger, translations } = options;
  const currentShell = (build: Build) =>
    buildShell({
      appName: config.MORTISE_APP_NAME,
      multiTenant: config.MORTISE_MULTI_TENANT,
      container,
      translations,
      entities: options.entities,
      content: options.shellContent,
      logo: build.logo,
      assetsIn: (language) => build.modulesIn(language),
    });
  const isMounted = !!options.mount;
  return {
    pages: new PageRenderer({ ...options.pageSources, logger, currentShell }),
    redirects: new RedirectSender({ basePath, signInPath, isMounted, routes, t: translations.t }),
  };
}

const finishResponse: Middleware = async (ctx, next) => {
  await next();
  cutOffSlowClient(ctx);
  unbufferEventStream(ctx);
};

const rejectOnWorker: Middleware = () => {
  throw new NotFoundError('core.errors.workerOnly');
};

const prepareForBrowsers: Middleware = (ctx, next) => {
  issueCsrfToken(ctx);
  if (isPrecognition(ctx)) ctx.set('Precognition', 'true');
  ctx.append('Vary', 'X-Inertia, Precognition');
  return next();
};
