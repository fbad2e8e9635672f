import type { RouterContext } from '@koa/router';
import type { z } from 'zod';
import type { Runtime } from '../../app/runtime.ts';
import { DomainError, ValidationError } from '../../kernel/errors/domain-errors.ts';
import { optional } from '../../kernel/injection/contract.ts';
import { coerce } from '../../kernel/schemas/coerce.ts';
import { compiled } from '../../kernel/schemas/compiled.ts';
import { passGate } from '../../services/access/access-rule.ts';
import { Access } from '../../services/access/identity.ts';
import { type RateLimit, RateLimiter } from '../../services/rate-limits/rate-limit.ts';
import { validate } from '../../services/translations/validate.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import type { PropTree } from '../endpoints/prop-types.ts';
import { back, Redirect } from '../endpoints/redirect.ts';
import type { Route } from '../endpoints/route.ts';
import { parseQuery, readBody } from '../http/body.ts';
import { checkCsrf } from '../http/csrf.ts';
import { answerOnce } from '../http/idempotency.ts';
import { answerStaleVersion, renderPage } from '../inertia/page-renderer.ts';
import { sendRedirect } from '../inertia/redirect-sender.ts';

/** The gate comes first, so that a stranger learns nothing and costs no parsing. */
export async function runEndpoint(
  runtime: Runtime,
  route: Route,
  ctx: RouterContext,
): Promise<void> {
  const { endpoint } = route;
  await passGate(runtime, endpoint);
  checkCsrf(ctx);
  if (endpoint.kind === 'view' && answerStaleVersion(runtime, ctx)) return;
  if (ctx.get('Precognition') === 'true') return validateOnly(runtime, endpoint, ctx);

  if (endpoint.rateLimit) await limitRate(runtime, endpoint.rateLimit, ctx);
  const input = await readInput(runtime, endpoint, ctx);
  const isRetryable =
    endpoint.kind === 'api' &&
    !endpoint.public &&
    ctx.method === 'POST' &&
    ctx.get('Idempotency-Key');
  const answer = () => handle(runtime, route, ctx, input);
  return isRetryable
    ? answerOnce(runtime, ctx, { input, isStreamed: !endpoint.body }, answer)
    : answer();
}

async function handle(
  runtime: Runtime,
  route: Route,
  ctx: RouterContext,
  input: object,
): Promise<void> {
  const { endpoint } = route;
  const { container, translations } = runtime;
  const { user } = container.get(Access);
  // Beforehand, so that Koa guesses none and the handler can still say better.
  if (endpoint.produces && !endpoint.produces.includes('*')) ctx.type = endpoint.produces;
  const result = await endpoint.handle?.({
    ...input,
    user,
    t: translations.t,
    ctx,
    ...container.resolve(endpoint.uses ?? {}),
  });
  if (result instanceof Redirect) return sendRedirect(runtime, ctx, result);
  if (endpoint.kind === 'action') return sendRedirect(runtime, ctx, back());
  if (endpoint.kind === 'api') return sendResult(endpoint, ctx, result);
  const usualLayout = endpoint.public
    ? 'public'
    : /^\/admin(\/|$)/.test(route.path)
      ? 'admin'
      : 'app';
  const { layout = usualLayout } = endpoint;
  return renderPage(runtime, ctx, {
    component: endpoint.page as string,
    layout: typeof layout === 'function' ? layout({ user }) : layout,
    props: (endpoint.props ?? {}) as PropTree,
    values: result ?? {},
  });
}

async function limitRate(
  { container }: Runtime,
  policy: RateLimit,
  ctx: RouterContext,
): Promise<void> {
  const seconds = await container.get(optional(RateLimiter))?.consume(policy, ctx.ip);
  if (!seconds) return;
  ctx.set('Retry-After', String(seconds));
  throw new DomainError(429, 'core.errors.rateLimited', { values: { count: seconds } });
}

async function readInput({ translations }: Runtime, endpoint: Endpoint, ctx: RouterContext) {
  const parse = (schema: z.ZodType, value: unknown, isText = true) =>
    validate(schema, isText ? coerce(schema, value) : value, translations);
  const params = endpoint.params ? await parse(endpoint.params, ctx.params) : ctx.params;
  const query = endpoint.query && (await parse(endpoint.query, parseQuery(ctx.querystring)));
  if (!endpoint.body) return { params, query };
  const { value, isText } = await readBody(ctx, endpoint.bodyLimit);
  return { params, query, body: await parse(endpoint.body, value, isText) };
}

/** Precognition: says what the schemas make of a form, without acting on it. */
async function validateOnly(
  runtime: Runtime,
  endpoint: Endpoint,
  ctx: RouterContext,
): Promise<void> {
  const wanted = ctx
    .get('Precognition-Validate-Only')
    .split(',')
    .map((name) => name.trim().split('.'));
  const isWanted = (field: string) =>
    wanted.some((parts) =>
      parts.every((part, index) => ['', '*', field.split('.')[index]].includes(part)),
    );
  await readInput(runtime, endpoint, ctx).catch((error) => {
    if (!(error instanceof ValidationError)) throw error;
    const errors = Object.entries(error.errors).filter(([field]) => isWanted(field));
    if (errors.length > 0) throw new ValidationError(Object.fromEntries(errors));
  });
  ctx.status = 204;
  ctx.set('Precognition-Success', 'true');
}

function sendResult({ returns, status }: Endpoint, ctx: RouterContext, result: unknown): void {
  if (returns) {
    ctx.status = status ?? 200;
    ctx.type = 'json';
    ctx.body = JSON.stringify(compiled(returns).parse(result));
  } else if (ctx.body === undefined) {
    ctx.body = null;
    ctx.status = status ?? 204;
  }
}
