import { unitOfWork } from '@mortise/db';
import type { Context } from 'koa';
import { z } from 'zod';
import type { Runtime } from '../../app/runtime.ts';
import { every } from '../../kernel/injection/contract.ts';
import { currentCaller } from '../../services/access/caller.ts';
import { Observer } from '../../services/events/observer.ts';
import { WHOLE_FORM } from '../../services/translations/validate.ts';
import { back, type Redirect, redirect } from '../endpoints/redirect.ts';
import { type Problem, toProblem } from '../http/problem.ts';
import { isInertia, renderPage } from '../inertia/page-renderer.ts';
import { sendRedirect } from '../inertia/redirect-sender.ts';
import { pathOf } from './request-log.ts';

const ERROR_PROPS = { status: z.int(), detail: z.string(), requestId: z.string() };
const UNDONE_HEADERS = /^(location|content-(disposition|length|range|type)|etag|x-inertia.*)$/;

/** Answers a failed request in the form that its sender understands. */
export async function sendError(runtime: Runtime, ctx: Context, error: unknown): Promise<void> {
  const { translations, logger } = runtime;
  const problem = toProblem(
    error,
    translations.in(currentCaller()?.language ?? translations.choose(ctx.acceptsLanguages())),
  );
  const requestId = ctx.response.get('X-Request-Id');
  if (problem.status >= 500 || problem.code.startsWith('tenant_'))
    logger.error({ err: error, requestId }, 'A request failed');
  if (problem.status === 403 && currentCaller()?.identity)
    await reportRefusal(runtime, ctx, problem);
  if (ctx.headerSent) return void ctx.res.destroy();

  // A handler may have begun its answer before the commit failed.
  for (const name of ctx.res.getHeaderNames()) if (UNDONE_HEADERS.test(name)) ctx.remove(name);
  ctx.set('Cache-Control', 'no-store');
  if (problem.code === 'unauthenticated') ctx.set('WWW-Authenticate', 'Bearer');
  if (problem.status === 503) ctx.set('Retry-After', '2');
  const sent =
    wantsPage(ctx) &&
    (await sendAsPage(runtime, ctx, problem, requestId).then(
      () => true,
      () => false,
    ));
  if (sent) return;
  ctx.status = problem.status;
  // The Precognition client parses only plain JSON.
  ctx.type = ctx.get('Precognition') === 'true' ? 'json' : 'application/problem+json';
  ctx.body = JSON.stringify({ ...problem, requestId });
}

async function reportRefusal(
  { container, logger }: Runtime,
  ctx: Context,
  { code }: Problem,
): Promise<void> {
  for (const observer of container.get(every(Observer))) {
    await unitOfWork(() =>
      observer.onRefusal?.({ method: ctx.method, path: pathOf(ctx), code }),
    ).catch((err) => logger.error({ err }, 'A refusal could not be recorded'));
  }
}

function wantsPage(ctx: Context): boolean {
  if (ctx.get('Precognition') === 'true') return false;
  if (isInertia(ctx)) return true;
  const isApi = ctx.state.route
    ? ctx.state.route.endpoint.kind === 'api'
    : pathOf(ctx).startsWith('/api/');
  return !isApi && ctx.accepts('html', 'json') === 'html';
}

async function sendAsPage(
  runtime: Runtime,
  ctx: Context,
  problem: Problem,
  requestId: string,
): Promise<void> {
  const { status, detail, errors } = problem;
  const isForm = isInertia(ctx) && ctx.method !== 'GET';
  if (status === 401 && problem.code === 'unauthenticated') {
    return sendRedirect(runtime, ctx, toSignIn(runtime, ctx));
  }
  // An error page would throw away what the user has typed.
  if (isForm && status !== 404 && status < 500) {
    const first = Object.entries(errors ?? { [WHOLE_FORM]: [detail] }).map(([field, [message]]) => [
      field,
      message,
    ]);
    const toast =
      errors && !(WHOLE_FORM in errors) ? undefined : (errors?.[WHOLE_FORM]?.[0] ?? detail);
    return sendRedirect(runtime, ctx, back({ errors: Object.fromEntries(first) }), toast);
  }
  const layout = currentCaller()?.identity ? 'app' : 'public';
  await renderPage(runtime, ctx, {
    component: 'core/error',
    layout,
    status,
    props: ERROR_PROPS,
    values: { status, detail, requestId },
  });
}

/** An existing app's sign-in page is outside the base path, and knows nothing of Inertia. */
function toSignIn({ signInPath, basePath, mount }: Runtime, ctx: Context): Redirect {
  const fullVisit = !!mount && !!signInPath;
  const [path, here] = [signInPath ?? '/account/login', (fullVisit ? basePath : '') + ctx.url];
  const returnTo = `${path.includes('?') ? '&' : '?'}returnTo=${encodeURIComponent(here)}`;
  return redirect(path + (ctx.method === 'GET' && here !== '/' ? returnTo : ''), { fullVisit });
}
