import type { Context } from 'koa';
import type { Runtime } from '../app/runtime.ts';
import { isOwnHost } from '../http/public-url.ts';
import { localPath, type Redirect } from '../http/redirect.ts';
import { belowBase } from '../mounting/mount.ts';
import { putFlash } from './flash.ts';
import { isInertia } from './render-page.ts';
import type { Toast } from './shell-types.ts';

interface Failure {
  readonly errors: Record<string, string>;
  readonly toast?: string;
}

export function sendRedirect(
  { translations, basePath, mount }: Runtime,
  ctx: Context,
  { location, options }: Redirect,
  failure?: Failure,
): void {
  const { success, values, flash, preserveFragment } = options;
  const message = success ? translations.t(success, values) : failure?.toast;
  const toast: Toast | undefined = message
    ? { kind: success ? 'success' : 'error', message: message.slice(0, 500) }
    : undefined;
  if (toast || flash || failure || preserveFragment) {
    const errorBag = ctx.get('X-Inertia-Error-Bag').slice(0, 100) || undefined;
    putFlash(ctx, {
      data: { ...flash, toast },
      errors: failure?.errors,
      errorBag,
      preserveFragment,
    });
  }

  const path = location ?? previousPage(ctx, basePath);
  // Inside an existing app, a full visit leads to one of that app's own pages.
  const isOwn = /^\/(?!\/)/.test(path) && !(options.fullVisit && mount);
  // Headers hold only ASCII.
  const target = (isOwn ? basePath + path : path).toWellFormed().replace(/[^!-~]+/g, encodeURI);
  const leavesSite =
    /^[a-z][\w+.-]*:|^\/\//i.test(target) && !isOwnHost(ctx, URL.parse(target)?.host);
  ctx.body = '';
  if (isInertia(ctx) && (leavesSite || options.fullVisit)) {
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

function previousPage(ctx: Context, basePath: string): string {
  const referrer = URL.parse(ctx.get('Referer'));
  return referrer && isOwnHost(ctx, referrer.host)
    ? localPath(belowBase(basePath, referrer.pathname + referrer.search))
    : '/';
}
