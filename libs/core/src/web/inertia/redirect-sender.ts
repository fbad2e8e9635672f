import { stringify } from 'node:querystring';
import Router from '@koa/router';
import type { Context } from 'koa';
import type { Translate } from '../../kernel/names/names.ts';
import { type Redirect, type RedirectOptions, redirect } from '../endpoints/redirect.ts';
import type { Route } from '../endpoints/route.ts';
import { belowBase, isOwnHost, localPath, withoutQuery } from '../http/urls.ts';
import type { Toast } from '../shell/shell.ts';
import { type Flash, putFlash } from './flash.ts';
import { isInertia, isPrefetch } from './protocol.ts';
import { withTenantParam } from './tenant-param.ts';

const DEFAULT_SIGN_IN_PATH = '/account/login';

/** What a tenant resolver leaves in `ctx.state` for the redirect that ends the request. */
interface TenantState {
  /** The tenant that this request switched to. */
  readonly chosenTenant?: string;
  /** The tenant that this request's URL named. */
  readonly linkedTenant?: string;
}

interface SenderOptions {
  readonly basePath: string;
  readonly signInPath: string | undefined;
  /** Whether the pages are mounted in an existing app. */
  readonly isMounted: boolean;
  readonly routes: readonly Route[];
  readonly t: Translate;
}

/** Responds with a redirect, in the form that Inertia's client or a browser follows. */
export class RedirectSender {
  readonly #options: SenderOptions;
  #views?: Router;

  constructor(options: SenderOptions) {
    this.#options = options;
  }

  /** `errorToast` is the message for a form that was rejected. */
  send(ctx: Context, { location, options }: Redirect, errorToast?: string): void {
    const { basePath } = this.#options;
    const path = location ?? previousPage(ctx, basePath);
    if (options.signInAgain) {
      this.#sendToSignIn(ctx, localPath(path), { again: '1' });
      return;
    }
    const isLocal = /^\/(?!\/)/.test(path);
    const mayLeaveMortise = !!location && !!options.fullVisit;
    const isOwn = isLocal && !(mayLeaveMortise && this.#belongsToExistingApp(ctx, path));
    const url = isOwn ? withTenantParam(basePath + path, tenantOfNextPage(ctx, options)) : path;
    // Headers hold only ASCII.
    const target = url.toWellFormed().replace(/[^!-~]+/g, encodeURI);
    const leavesSite =
      /^[a-z][\w+.-]*:|^\/\//i.test(target) && !isOwnHost(ctx, URL.parse(target)?.host);
    const fullVisit = isInertia(ctx) && (leavesSite || !!options.fullVisit);
    putFlash(ctx, this.#flashOf(ctx, options, errorToast), { fullVisit });

    ctx.body = '';
    if (fullVisit) {
      ctx.status = 409;
      ctx.set('X-Inertia-Location', target);
    } else if (isInertia(ctx) && target.includes('#') && !isPrefetch(ctx)) {
      ctx.status = 409;
      ctx.set('X-Inertia-Redirect', target);
    } else {
      ctx.status = /^(GET|HEAD)$/.test(ctx.method) ? 302 : 303;
      ctx.set('Location', target);
    }
  }

  sendToSignIn(ctx: Context): void {
    this.#sendToSignIn(ctx, ctx.method === 'GET' ? ctx.url : undefined);
  }

  #sendToSignIn(ctx: Context, next: string | undefined, query: Record<string, string> = {}): void {
    const { basePath, isMounted, signInPath } = this.#options;
    // An existing app's sign-in page is outside the base path, and knows nothing of Inertia.
    const fullVisit = isMounted && !!signInPath;
    const path = signInPath ?? DEFAULT_SIGN_IN_PATH;
    const returnTo = next && (fullVisit ? basePath : '') + next;
    const search = stringify(returnTo && returnTo !== '/' ? { ...query, returnTo } : query);
    const separator = path.includes('?') ? '&' : '?';
    this.send(ctx, redirect(search ? path + separator + search : path, { fullVisit }));
  }

  #flashOf(
    ctx: Context,
    { success, values, flash, errors, preserveFragment }: RedirectOptions,
    errorToast: string | undefined,
  ): Flash | undefined {
    const message = success ? this.#options.t(success, values) : errorToast;
    if (!message && !flash && !errors && !preserveFragment) return undefined;
    const toast: Toast | undefined = message
      ? { kind: success ? 'success' : 'error', message: message.slice(0, 500) }
      : undefined;
    return {
      data: { ...flash, ...(toast && { toast }) },
      errors,
      errorBag: ctx.get('X-Inertia-Error-Bag').slice(0, 100) || undefined,
      preserveFragment,
    };
  }

  /** Inside an existing app, a full visit leads to that app, unless a module has a page at the path. */
  #belongsToExistingApp(ctx: Context, url: string): boolean {
    const { isMounted, signInPath, routes } = this.#options;
    if (!isMounted) return false;
    const path = withoutQuery(url);
    if (signInPath && path === withoutQuery(signInPath)) return true;
    // Both have a home page, and only Mortise's shows the tenant that was just chosen.
    if (path === '/') return !(ctx.state as TenantState).chosenTenant;
    this.#views ??= viewMatcher(routes);
    return !this.#views.match(path, 'GET').route;
  }
}

function viewMatcher(routes: readonly Route[]): Router {
  const router = new Router();
  for (const { path, endpoint } of routes) {
    if (endpoint.kind === 'view') router.register(path, ['GET'], () => {});
  }
  return router;
}

/** A page's request repeats its old `X-Tenant` when it follows a redirect, so the URL overrides it. */
function tenantOfNextPage(ctx: Context, { errors }: RedirectOptions): string | undefined {
  const { chosenTenant, linkedTenant }: TenantState = ctx.state;
  return chosenTenant && ctx.get('X-Tenant') && !errors ? chosenTenant : linkedTenant;
}

function previousPage(ctx: Context, basePath: string): string {
  const referrer = URL.parse(ctx.get('Referer'));
  return referrer && isOwnHost(ctx, referrer.host)
    ? localPath(belowBase(basePath, referrer.pathname + referrer.search))
    : '/';
}
