import Router, { type RouterContext } from '@koa/router';
import type { Middleware } from 'koa';
import type { Container } from '../../kernel/injection/container.ts';
import { authorize } from '../../services/access/access-rule.ts';
import { inSpan } from '../../services/telemetry/spans.ts';
import { versionHeaders } from '../endpoints/api-versions.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import type { RawRoutes } from '../endpoints/raw-routes.ts';
import { bySpecificity, type Route } from '../endpoints/route.ts';
import { isClientGone } from '../http/client-signal.ts';
import { checkCsrf } from '../http/csrf.ts';
import { toProblem } from '../http/problem.ts';
import type { EndpointRunner } from './endpoint-runner.ts';
import { SectionedRouter } from './sectioned-router.ts';

/** `host` is what belongs to no module: the default home page, health and metrics. */
export type RouteKind = 'api' | 'page' | 'host';

const HOST_PATHS = /^\/(health\/(live|ready)|metrics)?$/;

interface RouterOptions {
  readonly routes: readonly Route[];
  readonly rawRoutes: readonly RawRoutes[];
  readonly container: Container;
  readonly runner: EndpointRunner;
}

/** The routers of all modules: one for their endpoints, and one for each set of raw routes. */
export class Routers {
  readonly #endpoints: Router;
  readonly #raw: readonly Router[];

  constructor({ routes, rawRoutes, container, runner }: RouterOptions) {
    this.#endpoints = endpointRouter(routes, runner);
    this.#raw = rawRoutes.map((each) => rawRouter(each, container));
  }

  middleware(): Middleware[] {
    return [this.#endpoints, ...this.#raw].map((router) => router.routes() as Middleware);
  }

  /** What would handle a request, if anything would. */
  kindOf(method: string, path: string): RouteKind | undefined {
    const endpointKind = this.endpointKindOf(method, path);
    if (endpointKind) return endpointKind === 'api' ? 'api' : 'page';
    if (this.#raw.some((router) => router.match(path, method).route)) return 'api';
    if (path.startsWith('/_content/')) return 'page';
    return method === 'GET' && HOST_PATHS.test(path) ? 'host' : undefined;
  }

  endpointKindOf(method: string, path: string): Endpoint['kind'] | undefined {
    const [layer] = this.#endpoints.match(path, method).pathAndMethod;
    return layer?.name as Endpoint['kind'] | undefined;
  }

  allowedMethods(path: string): string[] {
    const layers = this.#endpoints.match(path, 'GET').path;
    return [...new Set(layers.flatMap((layer) => layer.methods))];
  }
}

function endpointRouter(routes: readonly Route[], runner: EndpointRunner): Router {
  const router = new SectionedRouter();
  for (const route of routes.toSorted(bySpecificity)) {
    const { method, path, module, endpoint } = route;
    const headers = versionHeaders(route, routes);
    const attributes = { 'http.request.method': method, 'http.route': path };
    const handle = (ctx: RouterContext) => {
      if (headers) ctx.set(headers);
      ctx.state.route = route;
      const run = () => runner.run(ctx, route);
      const isFailure = (error: unknown) => isServerError(error) && !isClientGone(ctx.res, error);
      return inSpan(`${method} ${path}`, module.name, attributes, run, isFailure);
    };
    router.register(path, [method], handle, { name: endpoint.kind });
  }
  return router;
}

/** A 4xx is the client's mistake, and does not mark a span as failed. */
function isServerError(error: unknown): boolean {
  return toProblem(error, (key) => key).status >= 500;
}

function rawRouter(routes: RawRoutes, container: Container): Router {
  const router = new Router({ prefix: routes.prefix.replace(/\/$/, '') });
  routes.mount(router, container.resolve(routes.uses ?? {}));
  const guard: Middleware = async (ctx, next) => {
    await authorize(container, routes);
    if (!routes.public) checkCsrf(ctx);
    // A form's question in development, which a raw route would take for a submission.
    if (ctx.get('X-List-Fields')) ctx.body = {};
    else await next();
  };
  // On each route itself, so that no request can reach a route without passing the guard.
  for (const layer of router.stack) layer.stack.unshift(guard);
  return router;
}
