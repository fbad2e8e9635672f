import type { Context, Middleware } from 'koa';
import type { Mount } from '../http/mount.ts';
import { belowBase, publicPathOf } from '../http/urls.ts';

interface PublicLocation {
  readonly publicUrl: string | undefined;
  readonly basePath: string;
  readonly mount: Mount | undefined;
}

/**
 * Serves the app where `MORTISE_PUBLIC_URL` says. Below a path, a proxy may pass that path on or
 * strip it, and `isKnown` tells which if the path is also the start of one of the app's own.
 */
export function atPublicUrl(
  { publicUrl, basePath, mount }: PublicLocation,
  isKnown: (method: string, path: string) => boolean,
): Middleware {
  const publicHost = URL.parse(publicUrl ?? '')?.host;
  const sitePath = publicPathOf(publicUrl) || '/';
  const hasRoute = (method: string, url: string) => isKnown(method, url.replace(/\?.*/s, ''));
  return (ctx, next) => {
    ctx.state.publicHost = publicHost;
    if (basePath && !mount) {
      const inner = belowBase(basePath, ctx.url);
      const wasStripped = () =>
        ctx.get('X-Forwarded-Prefix').replace(/\/$/, '') === basePath ||
        (!hasRoute(ctx.method, inner ?? '') && hasRoute(ctx.method, ctx.url));
      if (inner && !wasStripped()) ctx.url = inner;
    }
    if (basePath && (mount?.isBelowBase(ctx.req) ?? true)) confineCookies(ctx, basePath);
    // For a cookie that the existing app's routes need too.
    if (mount?.isBelowBase(ctx.req)) ctx.state.sitePath = sitePath;
    return next();
  };
}

/** Keeps cookies from the rest of the site. A browser takes a `__Host-` cookie for `/` alone. */
function confineCookies({ cookies }: Context, path: string): void {
  const set = cookies.set.bind(cookies);
  cookies.set = (name, value, options) =>
    set(name, value, name.startsWith('__Host-') ? options : { path, ...options });
}
