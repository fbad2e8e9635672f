import Router, { type RouterContext } from '@koa/router';
import { unitOfWork } from '@mortise/db';
import Koa, { type Context, type Middleware, type Next } from 'koa';
import type { Runtime } from '../../app/runtime.ts';
import { DomainError, NotFoundError } from '../../kernel/errors/domain-errors.ts';
import { passGate } from '../../services/access/access-rule.ts';
import { asCaller } from '../../services/access/caller.ts';
import { checkHealth, statusOf } from '../../services/health/health.ts';
import { inSpan } from '../../services/telemetry/spans.ts';
import { versionHeaders } from '../endpoints/api-versions.ts';
import type { RawRoutes } from '../endpoints/raw-routes.ts';
import { bySpecificity, routesOf } from '../endpoints/route.ts';
import { clientIpWithoutPort } from '../http/client-ip.ts';
import { checkCsrf, issueCsrfToken } from '../http/csrf.ts';
import { toProblem } from '../http/problem.ts';
import { atPublicUrl } from '../http/public-url.ts';
import { cors } from './cors.ts';
import { runEndpoint } from './endpoint-runner.ts';
import { sendError } from './error-handler.ts';
import { showHome } from './fallback.ts';
import { identify } from './identify.ts';
import { metrics } from './metrics.ts';
import { pathOf, requestBasics } from './request-log.ts';
import { SectionedRouter } from './sectioned-router.ts';

/** `host` is what belongs to no module: the default home page, health and metrics. */
type Kind = 'api' | 'page' | 'host';

export interface Site {
  readonly koa: Koa;
  /** What would answer a request, if anything would. */
  kindOf(method: string, path: string): Kind | undefined;
}

/** The way of a request, from top to bottom. */
export function createSite(runtime: Runtime): Site {
  const { modules, container, config, logger } = runtime;
  const proxies = config.MORTISE_TRUSTED_PROXIES;
  const koa = new Koa({ proxy: proxies > 0, maxIpsCount: proxies });
  koa.on('error', (err) => logger.debug({ err }, 'A response was cut short'));
  const answerErrors: Middleware = (ctx, next) =>
    next().catch((error) => sendError(runtime, ctx, error));

  const router = endpointRouter(runtime);
  const raw = modules.flatMap(({ definition }) =>
    definition.router ? rawRouter(runtime, definition.router) : [],
  );
  const kindOf: Site['kindOf'] = (method, path) => {
    const [layer] = router.match(path, method).pathAndMethod;
    if (layer) return layer.name === 'api' ? 'api' : 'page';
    if (raw.some((each) => each.match(path, method).route)) return 'api';
    if (path.startsWith('/_content/')) return 'page';
    return /^\/(health\/(live|ready)|metrics)?$/.test(path) && method === 'GET'
      ? 'host'
      : undefined;
  };
  const isApiEndpoint = (method: string, path: string) =>
    router.match(path, method).pathAndMethod[0]?.name === 'api';

  if (proxies > 0) koa.use(clientIpWithoutPort);
  koa.use(atPublicUrl(runtime, (method, path) => !!kindOf(method, path)));
  koa.use(requestBasics(logger));
  koa.use(answerErrors);
  koa.use(cors(runtime, isApiEndpoint));
  if (config.MORTISE_METRICS_TOKEN) koa.use(metrics(config.MORTISE_METRICS_TOKEN));
  koa.use((ctx, next) => answerWithoutCaller(runtime, ctx, next));
  koa.use((ctx, next) =>
    runtime.database.run(async () => asCaller(await identify(runtime, ctx), next)),
  );
  // Again, now that an error page can show the caller's menus in their language.
  koa.use(answerErrors);
  koa.use(inUnitOfWork);
  for (const middleware of modules.flatMap(({ definition }) => definition.middleware ?? [])) {
    koa.use((ctx, next) => container.call(middleware)(ctx, next));
  }
  koa.use(router.routes() as Middleware);
  for (const each of raw) koa.use(each.routes() as Middleware);
  koa.use((ctx) =>
    ctx.path === '/' && ctx.method === 'GET' ? showHome(runtime, ctx) : refuseUnknown(router, ctx),
  );
  return { koa, kindOf };
}

/** Health and assets need no session, and set no cookie. */
async function answerWithoutCaller(runtime: Runtime, ctx: Context, next: Next): Promise<void> {
  const path = pathOf(ctx);
  if (!path.startsWith('/')) throw new NotFoundError();
  if (path.startsWith('/_content/')) return runtime.assets.serve(ctx);
  if (path === '/health/live') {
    ctx.body = { status: 'ok' };
  } else if (path === '/health/ready') {
    const checks = await checkHealth(runtime);
    const status = statusOf(checks);
    ctx.status = status === 'failing' ? 503 : 200;
    ctx.body = { status, checks };
  } else if (runtime.config.MORTISE_ROLE === 'worker') {
    throw new NotFoundError('core.errors.workerOnly');
  } else {
    issueCsrfToken(ctx);
    if (ctx.get('Precognition') === 'true') ctx.set('Precognition', 'true');
    ctx.append('Vary', 'X-Inertia, Precognition');
    await next();
  }
}

/** Koa responds after all middleware has returned, so the commit comes first. */
async function inUnitOfWork(ctx: Context, next: Next): Promise<void> {
  const cookies = [ctx.res.getHeader('Set-Cookie') ?? []].flat() as string[];
  await unitOfWork(next).catch((error) => {
    // A cookie for a session that was rolled back must not go out.
    if (!ctx.headerSent) ctx.res.setHeader('Set-Cookie', cookies);
    throw error;
  });
}

function endpointRouter(runtime: Runtime): Router {
  const router = new SectionedRouter();
  // A 4xx is the client's mistake, and no failure of the server.
  const isServerError = (error: unknown) => toProblem(error, runtime.translations.t).status >= 500;
  const routes = new Map(runtime.modules.map((module) => [module, routesOf(module)]));
  for (const route of [...routes.values()].flat().sort(bySpecificity)) {
    const sendVersions = versionHeaders(route, routes.get(route.module) ?? []);
    const { method, path, module, endpoint } = route;
    const attributes = { 'http.request.method': method, 'http.route': path };
    const answer = (ctx: RouterContext) => {
      sendVersions(ctx);
      ctx.state.route = route;
      return inSpan(
        `${method} ${path}`,
        module.name,
        attributes,
        () => runEndpoint(runtime, route, ctx),
        isServerError,
      );
    };
    router.register(path, [method], answer, { name: endpoint.kind });
  }
  return router;
}

function rawRouter(runtime: Runtime, routes: RawRoutes): Router {
  const router = new Router({ prefix: routes.prefix.replace(/\/$/, '') });
  routes.mount(router, runtime.container.resolve(routes.uses ?? {}));
  const guard: Middleware = async (ctx, next) => {
    await passGate(runtime, routes);
    if (!routes.public) checkCsrf(ctx);
    await next();
  };
  // On each route itself, so that whatever reaches the route has passed the gate.
  for (const layer of router.stack) layer.stack.unshift(guard);
  return router;
}

function refuseUnknown(router: Router, ctx: Context): never {
  const allowed = new Set(
    router.match(ctx.path, ctx.method).path.flatMap((layer) => layer.methods),
  );
  if (allowed.size === 0) throw new NotFoundError();
  ctx.set('Allow', [...allowed].join(', '));
  throw new DomainError(405, 'core.errors.methodNotAllowed');
}
