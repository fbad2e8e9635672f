import { IncomingMessage, ServerResponse } from 'node:http';
import { unitOfWork } from '@mortise/db';
import { asCaller } from '../services/access/caller.ts';
import { belowBase, Mount, type Principal } from '../web/http/mount.ts';
import { createSite } from '../web/pipeline/create-pipeline.ts';
import { identify } from '../web/pipeline/identify.ts';
import { App } from './app.ts';
import { type AppOptions, createRuntime } from './create-app.ts';

export interface MountOptions<Request> extends AppOptions {
  /** Says who sent a request. It gets what `handler`, `middleware` or `runFor` was given. */
  identify?(request: Request): Promise<Principal | undefined> | Principal | undefined;
  /** Where the pages are: a path such as `/admin`, or `/`. Without it, only the API is served. */
  readonly ui?: string;
}

interface KoaContext {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  respond?: boolean | undefined;
}

export interface Mortise<Request = IncomingMessage> extends Pick<App, 'get' | 'run' | 'stop'> {
  /** For Express, Fastify and `node:http`. A request that is for no module goes to `next`, untouched. */
  handler(request: IncomingMessage, response: ServerResponse, next: () => void): void;
  /** The same for Koa. */
  middleware(ctx: KoaContext, next: () => Promise<unknown>): Promise<unknown>;
  /** Runs an old route's code as the sender of its request, in one unit of work. */
  runFor<T>(request: Request, work: () => T | PromiseLike<T>): Promise<T>;
}

/** Migrates and starts the modules, for an app that has a server of its own. */
export async function startMortise<Request = IncomingMessage>(
  options: MountOptions<Request> = {},
): Promise<Mortise<Request>> {
  const mount = new Mount(options.ui, options.identify);
  const { runtime, close } = await createRuntime(options, mount);
  const app = new App(runtime, close);
  await app.start();
  const { koa, kindOf } = createSite(runtime);
  const respond = koa.callback();

  /** Undefined if the request is the existing app's. */
  const answer = (
    source: unknown,
    request: IncomingMessage & { originalUrl?: string },
    response: ServerResponse,
  ): Promise<void> | undefined => {
    const { url: given, method = '', originalUrl = given ?? '' } = request;
    const kindAt = (url: string) => kindOf(method, url.replace(/\?.*/s, ''));
    const inner = mount.hasPages ? belowBase(mount.basePath, originalUrl) : undefined;
    const kind = inner && kindAt(inner);
    // The site's own home page and health checks stay the existing app's.
    const isInside = !!kind && (kind !== 'host' || !!mount.basePath);
    if (!isInside && kindAt(originalUrl) !== 'api') return undefined;
    mount.note(request, { source, isBelowBase: isInside && !!mount.basePath });
    Object.assign(request, { originalUrl, url: isInside ? inner : originalUrl });
    return respond(request, response).finally(() => Object.assign(request, { url: given }));
  };

  return {
    get: (contract) => app.get(contract),
    run: (work, runOptions) => app.run(work, runOptions),
    stop: () => app.stop(),
    handler: (request, response, next) => void (answer(request, request, response) ?? next()),
    middleware(ctx, next) {
      const answering = answer(ctx, ctx.req, ctx.res);
      if (answering) ctx.respond = false;
      return answering ?? next();
    },
    runFor(source, work) {
      const request = source instanceof IncomingMessage ? source : (source as KoaContext).req;
      mount.note(request, { source, isBelowBase: false });
      // A response of its own, so that nothing is added to the old route's.
      const ctx = koa.createContext(request, new ServerResponse(request));
      return runtime.database.run(async () =>
        asCaller(await identify(runtime, ctx as never), () => unitOfWork(work)),
      );
    },
  };
}
