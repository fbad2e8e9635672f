import { channel } from 'node:diagnostics_channel';
import { unitOfWork } from '@mortise/db';
import type { Context, Middleware } from 'koa';
import { z } from 'zod';
import type { Container } from '../../kernel/injection/container.ts';
import { every } from '../../kernel/injection/contract.ts';
import { currentCaller } from '../../services/access/caller.ts';
import { Observer } from '../../services/events/observer.ts';
import type { Logger } from '../../services/logging/logger.ts';
import type { Translations } from '../../services/translations/translations.ts';
import { WHOLE_FORM } from '../../services/translations/validate.ts';
import { back } from '../endpoints/redirect.ts';
import type { Route } from '../endpoints/route.ts';
import { type Problem, toProblem } from '../http/problem.ts';
import { pathOf } from '../http/urls.ts';
import type { PageRenderer } from '../inertia/page-renderer.ts';
import { isInertia, isPrecognition } from '../inertia/protocol.ts';
import type { RedirectSender } from '../inertia/redirect-sender.ts';

const ERROR_PROPS = { status: z.int(), detail: z.string(), requestId: z.string() };
const SUCCESS_HEADERS = /^(location|content-(disposition|length|range|type)|etag|x-inertia.*)$/;
/** The development server listens here, so that no response has to carry an error's details. */
const failedRequests = channel('mortise:request-failed');

interface HandlerOptions {
  readonly container: Container;
  readonly logger: Logger;
  readonly translations: Translations;
  readonly pages: PageRenderer;
  readonly redirects: RedirectSender;
}

/** Responds to a failed request in the form that its sender understands. */
export function errorHandler(options: HandlerOptions): Middleware {
  return (ctx, next) => next().catch((error) => sendError(options, ctx, error));
}

async function sendError(options: HandlerOptions, ctx: Context, error: unknown): Promise<void> {
  const { translations, logger } = options;
  const language = currentCaller()?.language ?? translations.negotiate(ctx.acceptsLanguages());
  const problem = toProblem(error, translations.in(language));
  const requestId = ctx.response.get('X-Request-Id');
  if (problem.status >= 500 || problem.code.startsWith('tenant_'))
    logger.error({ err: error, requestId }, 'A request failed');
  if (problem.status >= 500)
    failedRequests.publish({ error, requestId, route: `${ctx.method} ${pathOf(ctx)}` });
  if (problem.status === 403 && currentCaller()?.identity)
    await notifyObservers(options, ctx, problem);
  if (ctx.headerSent) {
    ctx.res.destroy();
    return;
  }

  // A handler may have begun its response before the commit failed.
  for (const name of ctx.res.getHeaderNames()) if (SUCCESS_HEADERS.test(name)) ctx.remove(name);
  ctx.set('Cache-Control', 'no-store');
  if (problem.code === 'unauthenticated') ctx.set('WWW-Authenticate', 'Bearer');
  if (problem.status === 503) ctx.set('Retry-After', '2');
  if (wantsPage(ctx)) {
    try {
      return await sendAsPage(options, ctx, problem, requestId);
    } catch {
      // Pages may be unbuilt, or need the database that has just failed. JSON needs neither.
    }
  }
  ctx.status = problem.status;
  // The Precognition client parses only plain JSON.
  ctx.type = isPrecognition(ctx) ? 'json' : 'application/problem+json';
  ctx.body = JSON.stringify({ ...problem, requestId });
}

async function notifyObservers(
  { container, logger }: HandlerOptions,
  ctx: Context,
  { code }: Problem,
): Promise<void> {
  for (const observer of container.get(every(Observer))) {
    await unitOfWork(() =>
      observer.onRefusal?.({ method: ctx.method, path: pathOf(ctx), code }),
    ).catch((err) => logger.error({ err }, 'A denied request could not be recorded'));
  }
}

function wantsPage(ctx: Context): boolean {
  if (isPrecognition(ctx)) return false;
  if (isInertia(ctx)) return true;
  const route: Route | undefined = ctx.state.route;
  const isApi = route ? route.endpoint.kind === 'api' : pathOf(ctx).startsWith('/api/');
  return !isApi && ctx.accepts('html', 'json') === 'html';
}

async function sendAsPage(
  { pages, redirects }: HandlerOptions,
  ctx: Context,
  problem: Problem,
  requestId: string,
): Promise<void> {
  const { status, code, detail } = problem;
  if (status === 401 && code === 'unauthenticated') return redirects.sendToSignIn(ctx);
  // An error page would throw away what the user has typed.
  const isForm = isInertia(ctx) && ctx.method !== 'GET';
  if (isForm && status !== 404 && status < 500) {
    const errors = firstErrorByField(problem);
    return redirects.send(ctx, back({ errors }), errors[WHOLE_FORM]);
  }
  await pages.render(ctx, {
    component: 'core/error',
    layout: currentCaller()?.identity ? 'app' : 'public',
    status,
    props: ERROR_PROPS,
    values: { status, detail, requestId },
  });
}

function firstErrorByField({ errors, detail }: Problem): Record<string, string> {
  if (!errors) return { [WHOLE_FORM]: detail };
  return Object.fromEntries(
    Object.entries(errors).map(([field, messages]) => [field, messages[0] ?? detail]),
  );
}
