import Router from '@koa/router';
import type { Context } from 'koa';
import type { Runtime } from '../../app/runtime.ts';
import { localPath, type Redirect, type RedirectOptions } from '../endpoints/redirect.ts';
import { routesOf } from '../endpoints/route.ts';
import { belowBase } from '../http/mount.ts';
import { isOwnHost } from '../http/public-url.ts';
import type { Toast } from '../shell/shell.ts';
import { type Flash, putFlash } from './flash.ts';
import { isInertia } from './page-renderer.ts';
import { withTenantParam } from './tenant-param.ts';

/** What a tenant resolver leaves in `ctx.state` for the redirect that ends the request. */
interface TenantState {
  /** The tenant that this request switched to. */
  readonly chosenTenant?: string;
  /** The tenant that this request's URL named. */
  readonly linkedTenant?: string;
}

/** `failure` is the message of a refused form, for a toast. */
export function sendRedirect(
  runtime: Runtime,
  ctx: Context,
  { location, options }: Redirect,
  failure?: string,
): void {
  const { basePath } = runtime;
  const path = location ?? previousPage(ctx, basePath);
  const isOwn =
    /^\/(?!\/)/.test(path) &&
    !(location && options.fullVisit && isExistingApps(runtime, ctx, path));
  const url = isOwn ? withTenantParam(basePath + path, tenantOfNextPage(ctx, options)) : path;
  // Headers hold only ASCII.
  const target = url.toWellFormed().replace(/[^!-~]+/g, encodeURI);
  const leavesSite =
    /^[a-z][\w+.-]*:|^\/\//i.test(target) && !isOwnHost(ctx, URL.parse(target)?.host);
  const fullVisit = isInertia(ctx) && (leavesSite || !!options.fullVisit);
  putFlash(ctx, flashOf(runtime, ctx, options, failure), { fullVisit });

  ctx.body = '';
  if (fullVisit) {
    ctx.status = 409;
    ctx.set('X-Inertia-Location', target);
  } else if (isInertia(ctx) && target.includes('#') && ctx.get('Purpose') !== 'prefetch') {
    ctx.status = 409;
    ctx.set('X-Inertia-Redirect', target);
  } else {
    ctx.status = /^(GET|HEAD)$/.test(ctx.method) ? 302 : 303;
    ctx.set('Location', target);
  }
}

function flashOf(
  { translations }: Runtime,
  ctx: Context,
  { success, values, flash, errors, preserveFragment }: RedirectOptions,
  failure: string | undefined,
): Flash | undefined {
  const message = success ? translations.t(success, values) : failure;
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

/** A page's request repeats its old `X-Tenant` when it follows a redirect, so the URL overrules it. */
function tenantOfNextPage(ctx: Context, { errors }: RedirectOptions): string | undefined {
  const { chosenTenant, linkedTenant }: TenantState = ctx.state;
  return chosenTenant && ctx.get('X-Tenant') && !errors ? chosenTenant : linkedTenant;
}

/** Inside an existing app, a full visit leads to that app, unless a module has a page at the path. */
function isExistingApps(
  { mount, modules, signInPath }: Runtime,
  ctx: Context,
  url: string,
): boolean {
  if (!mount) return false;
  const pathIn = (each: string) => each.replace(/[?#].*/s, '');
  const path = pathIn(url);
  if (signInPath && path === pathIn(signInPath)) return true;
  // Both have a home page, and only Mortise's shows the tenant that was just chosen.
  if (path === '/') return !(ctx.state as TenantState).chosenTenant;
  const views = new Router();
  for (const route of modules.flatMap((module) => routesOf(module)))
    if (route.endpoint.kind === 'view') views.register(route.path, ['GET'], () => {});
  return !views.match(path, 'GET').route;
}

function previousPage(ctx: Context, basePath: string): string {
  const referrer = URL.parse(ctx.get('Referer'));
  return referrer && isOwnHost(ctx, referrer.host)
    ? localPath(belowBase(basePath, referrer.pathname + referrer.search))
    : '/';
}
