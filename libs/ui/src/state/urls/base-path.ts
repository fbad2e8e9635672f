import { usePage } from '@inertiajs/react';

// Application code uses paths as the modules declare them, without the base path. That is the path
// of the public URL, or the one under which an existing app has mounted the pages.
export const BASE_PATH =
  document.querySelector<HTMLMetaElement>('meta[name=mortise-base]')?.content ?? '';

/**
 * Returns the browser URL of one of the app's paths, for a plain `<a>`, `<img>` or `fetch`. It adds
 * the base path, if the app has one, to a path that starts with a single `/`, and returns anything
 * else unchanged. `Link`, `Button`, `Form` and `useApi` do this themselves.
 */
export function urlOf(path: string): string {
  // With the origin, so that the base is never added twice.
  return BASE_PATH && /^\/(?!\/)/.test(path) ? location.origin + BASE_PATH + path : path;
}

/**
 * Returns the browser URL of one of the app's paths.
 *
 * @deprecated Use `urlOf`.
 */
export const addressOf: (path: string) => string = urlOf;

/** Whether a URL is of this origin and below the base path. */
export function isAppUrl({ origin, pathname }: URL): boolean {
  return origin === location.origin && `${pathname}/`.startsWith(`${BASE_PATH}/`);
}

/** Returns the current page's path and query string, without the app's base path. */
export function usePath(): string {
  return usePage().url.slice(BASE_PATH.length).replace(/^\/?/, '/');
}
