import type { RouterContext } from '@koa/router';
import { cancelReadsOn } from '@mortise/db/tooling';
import { DomainError } from '../../kernel/errors/domain-errors.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { optional } from '../../kernel/injection/contract.ts';
import { compiled } from '../../kernel/schemas/compiled.ts';
import { Access } from '../../services/access/access.ts';
import { authorize } from '../../services/access/access-rule.ts';
import type { User } from '../../services/access/identity.ts';
import type { Logger } from '../../services/logging/logger.ts';
import { type RateLimit, RateLimiter } from '../../services/rate-limits/rate-limit.ts';
import { Secrets } from '../../services/secrets/secrets.ts';
import type { Translations } from '../../services/translations/translations.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { FileResponse } from '../endpoints/file-response.ts';
import type { PropTree } from '../endpoints/prop-types.ts';
import { back, Redirect } from '../endpoints/redirect.ts';
import type { Route } from '../endpoints/route.ts';
import { clientSignal } from '../http/client-signal.ts';
import { checkCsrf } from '../http/csrf.ts';
import { respondOnce } from '../http/idempotency.ts';
import type { PageRenderer } from '../inertia/page-renderer.ts';
import { isPrecognition } from '../inertia/protocol.ts';
import type { RedirectSender } from '../inertia/redirect-sender.ts';
import type { Layout } from '../shell/shell.ts';
import type { LocationSetter } from './location-setter.ts';
import { readInput, sendFieldNames, validateOnly } from './read-input.ts';
import { sendFile } from './send-file.ts';

interface RunnerOptions {
  readonly container: Container;
  readonly translations: Translations;
  readonly pages: PageRenderer;
  readonly redirects: RedirectSender;
  readonly locations: LocationSetter;
  readonly logger: Logger;
  readonly isDevelopment: boolean;
}

/** Takes a request from its matched route to its response. */
export class EndpointRunner {
  readonly #options: RunnerOptions;

  constructor(options: RunnerOptions) {
    this.#options = options;
  }

  /** Authorization comes first, so that an anonymous user learns nothing and costs no parsing. */
  async run(ctx: RouterContext, route: Route): Promise<void> {
    const { container, translations, pages, isDevelopment } = this.#options;
    const { endpoint } = route;
    await authorize(container, endpoint);
    checkCsrf(ctx);
    if (endpoint.page && (await pages.reloadIfOutdated(ctx, endpoint.page))) return;
    if (isDevelopment && ctx.get('X-List-Fields')) return sendFieldNames(ctx, endpoint);
    if (isPrecognition(ctx)) return validateOnly(ctx, endpoint, translations);

    if (endpoint.rateLimit) await this.#limitRate(ctx, endpoint.rateLimit);
    const input = await readInput(ctx, endpoint, translations);
    const respond = () => this.#handle(ctx, route, input);
    if (!hasIdempotencyKey(ctx, endpoint)) return respond();
    return respondOnce(container.get(Secrets), ctx, { input, isStreamed: !endpoint.body }, respond);
  }

  async #limitRate(ctx: RouterContext, policy: RateLimit): Promise<void> {
    const limiter = this.#options.container.get(optional(RateLimiter));
    const seconds = await limiter?.consume(policy, ctx.ip);
    if (!seconds) return;
    ctx.set('Retry-After', String(seconds));
    throw new DomainError(429, 'core.errors.rateLimited', { values: { count: seconds } });
  }

  async #handle(ctx: RouterContext, route: Route, input: object): Promise<void> {
    const { container, translations, pages, redirects, locations, logger } = this.#options;
    const { endpoint } = route;
    const { user } = container.get(Access);
    // Set beforehand, so that Koa guesses no type and the handler can still override it.
    if (endpoint.produces && !endpoint.produces.includes('*')) ctx.type = endpoint.produces;
    // An action may change something though it is a GET, as a link in an email does.
    if (route.method === 'GET' && endpoint.kind !== 'action')
      cancelReadsOn(() => clientSignal(ctx.res));
    const result = await endpoint.handle?.({
      ...input,
      user,
      t: translations.t,
      ctx,
      get signal() {
        return clientSignal(ctx.res);
      },
      ...container.resolve(endpoint.uses ?? {}),
    });
    if (result instanceof Redirect) return redirects.send(ctx, result);
    if (result instanceof FileResponse) {
      sendFile(ctx, endpoint, result, logger);
      return locations.set(ctx, route, result);
    }
    if (endpoint.kind === 'action') return redirects.send(ctx, back());
    if (endpoint.kind === 'api') {
      const output = endpoint.returns ? compiled(endpoint.returns).parse(result) : result;
      sendJson(ctx, endpoint, output);
      return locations.set(ctx, route, output);
    }
    return pages.render(ctx, {
      component: endpoint.page as string,
      layout: layoutOf(route, user),
      props: (endpoint.props ?? {}) as PropTree,
      values: result ?? {},
    });
  }
}

function hasIdempotencyKey(ctx: RouterContext, endpoint: Endpoint): boolean {
  const acceptsOne = endpoint.kind === 'api' && !endpoint.public && ctx.method === 'POST';
  return acceptsOne && !!ctx.get('Idempotency-Key');
}

function layoutOf({ endpoint, path }: Route, user: User | undefined): Layout {
  const { layout } = endpoint;
  if (layout) return typeof layout === 'function' ? layout({ user }) : layout;
  if (endpoint.public) return 'public';
  return /^\/admin(\/|$)/.test(path) ? 'admin' : 'app';
}

function sendJson(ctx: RouterContext, { returns, status }: Endpoint, output: unknown): void {
  if (returns) {
    ctx.status = status ?? 200;
    ctx.type = 'json';
    ctx.body = JSON.stringify(output);
  } else if (ctx.body === undefined) {
    ctx.body = null;
    ctx.status = status ?? 204;
  }
}
