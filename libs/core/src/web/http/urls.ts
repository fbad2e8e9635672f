import type { Context } from 'koa';

/** Whether a URL's host is this site's. A proxy may have replaced `Host` with its upstream's. */
export function isOwnHost(ctx: Context, host: string | undefined): boolean {
  return !!host && (host === ctx.host || host === ctx.state.publicHost);
}

/** The path of `MORTISE_PUBLIC_URL`, without a trailing slash. */
export function publicPathOf(publicUrl: string | undefined): string {
  return publicUrl ? new URL(publicUrl).pathname.replace(/\/+$/, '') : '';
}

/** The URL as the modules know it, or undefined if it is not below the base path. */
export function belowBase(basePath: string, url: string): string | undefined {
  const rest = url.slice(basePath.length);
  if (!url.startsWith(basePath) || !/^([/?]|$)/.test(rest)) return undefined;
  return rest.startsWith('/') ? rest : `/${rest}`;
}

/** The request's path. Koa's own `path` throws on some malformed URLs. */
export function pathOf(ctx: Context): string {
  return withoutQuery(ctx.url);
}

/** A URL without its query and fragment. */
export function withoutQuery(url: string): string {
  return url.replace(/[?#].*/s, '');
}

/**
 * Returns `target` if it is a path on this site, however a browser reads it, and else `fallback`.
 * It prevents open redirects through a parameter such as `returnTo`.
 */
export function localPath(target: string | undefined, fallback = '/'): string {
  const site = 'http://local.invalid';
  const url = target?.startsWith('/') ? URL.parse(target, site) : null;
  const isLocal = url?.origin === site && !url.pathname.startsWith('//');
  return isLocal ? url.pathname + url.search + url.hash : fallback;
}
