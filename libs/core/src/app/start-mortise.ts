import { IncomingMessage, ServerResponse } from 'node:http';
import { unitOfWork } from '@mortise/db';
import { Mount, type Principal } from '../web/http/mount.ts';
import { belowBase } from '../web/http/urls.ts';
import type { App } from './app.ts';
import type { AppOptions } from './app-options.ts';
import { assembleApp } from './create-app.ts';

/** What `startMortise` needs to know of the existing app. */
export interface MountOptions<Request> extends AppOptions {
  /** Returns who sent a request. It gets what `handler`, `middleware` or `runFor` was given. */
  identify?(request: Request): Promise<Principal | undefined> | Principal | undefined;
  /** Where the pages are: a path such as `/admin`, or `/`. Without it, only the API is served. */
  readonly ui?: string;
}

interface KoaContext {
  /** Node's request. */
  readonly req: IncomingMessage;
  /** Node's response. */
  readonly res: ServerResponse;
  /** Set to false when Mortise has responded. */
  respond?: boolean | undefined;
}

/** Running modules inside an existing app, as `startMortise` returns them. */
export interface Mortise<Request = IncomingMessage> extends Pick<App, 'get' | 'run' | 'stop'> {
  /** Middleware for Express, Fastify and `node:http`. A request for no module goes to `next`, untouched. */
  handler(request: IncomingMessage, response: ServerResponse, next: () => void): void;
  /** Middleware for Koa. A request for no module goes to `next`, untouched. */
  middleware(ctx: KoaContext, next: () => Promise<unknown>): Promise<unknown>;
  /** Runs the code of an existing route as the sender of its request, in one unit of work. */
  runFor<T>(request: Request, work: () => T | PromiseLike<T>): Promise<T>;
}

/**
 * Migrates and starts the modules, for an app that has a server of its own.
 *
 * @throws An error that names each mistake in the options or the modules, with its fix.
 * @example
 * ```ts
 * import { createServer } from 'node:http';
 * import { startMortise } from '@mortise/core';
 *
 * const mortise = await startMortise({ modules: ['@mortise/catalog'], ui: '/admin' });
 *
 * createServer((request, response) =>
 *   mortise.handler(request, response, () => response.end('The existing app')),
 * ).listen(3000);
 * ```
 */
export async function startMortise<Request = IncomingMessage>(
  options: MountOptions<Request> = {},
): Promise<Mortise<Request>> {
  const mount = new Mount(options.ui, options.identify);
  const { app, newPipeline } = await assembleApp(options, mount);
  await app.start();
  const { koa, routers, identifier } = newPipeline();
  const respond = koa.callback();

  /** Returns undefined if the request is the existing app's. */
  const tryToHandle = (
    source: unknown,
    request: IncomingMessage & { originalUrl?: string },
    response: ServerResponse,
  ): Promise<void> | undefined => {
    const { url: given, method = '', originalUrl = given ?? '' } = request;
    const kindAt = (url: string) => routers.kindOf(method, url.replace(/\?.*/s, ''));
    const inner = mount.hasPages ? belowBase(mount.basePath, originalUrl) : undefined;
    const kind = inner && kindAt(inner);
    // The site's own home page and health checks stay the existing app's.
    const isInside = !!kind && (kind !== 'host' || !!mount.basePath);
    if (!isInside && kindAt(originalUrl) !== 'api') return undefined;
    mount.register(request, { source, isBelowBase: isInside && !!mount.basePath });
    Object.assign(request, { originalUrl, url: isInside ? inner : originalUrl });
    return respond(request, response).finally(() => Object.assign(request, { url: given }));
  };

  return {
    get: (contract) => app.get(contract),
    run: (work, runOptions) => app.run(work, runOptions),
    stop: () => app.stop(),
    handler(request, response, next) {
      if (!tryToHandle(request, request, response)) next();
    },
    middleware(ctx, next) {
      const handling = tryToHandle(ctx, ctx.req, ctx.res);
      if (handling) ctx.respond = false;
      return handling ?? next();
    },
    runFor(source, work) {
      const request = source instanceof IncomingMessage ? source : (source as KoaContext).req;
      mount.register(request, { source, isBelowBase: false });
      // A response of its own, so that nothing is added to the existing route's.
      const ctx = koa.createContext(request, new ServerResponse(request));
      return identifier.runAsSender(ctx as never, () => unitOfWork(work));
    },
  };
}
