import { usePage } from '@inertiajs/react';

// Code names paths as the modules declare them. Only here do they meet the base path: that of the
// public URL, or the one under which an existing app has mounted the pages.
export const BASE_PATH =
  document.querySelector<HTMLMetaElement>('meta[name=mortise-base]')?.content ?? '';

/** For a plain `<a>`, `<img>` or `fetch`: where the browser finds one of the app's paths. */
export function addressOf(path: string): string {
  // With the origin, so that the base is never added twice.
  return BASE_PATH && /^\/(?!\/)/.test(path) ? location.origin + BASE_PATH + path : path;
}

/** Whether a URL is of this origin and below the base path. */
export function isAppUrl({ origin, pathname }: URL): boolean {
  return origin === location.origin && `${pathname}/`.startsWith(`${BASE_PATH}/`);
}

/** The current page's path and query, as the modules know them. */
export function usePath(): string {
  return usePage().url.slice(BASE_PATH.length).replace(/^\/?/, '/');
}
