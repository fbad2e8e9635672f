import { http, router, usePage } from '@inertiajs/react';

// Code names paths as the modules declare them. Only here do they meet the path under which an
// existing app has mounted the pages.
const BASE = document.querySelector<HTMLMetaElement>('meta[name=mortise-base]')?.content ?? '';

/** For a plain `<a>`, `<img>` or `fetch`: where the browser finds one of the app's paths. */
export function addressOf(path: string): string {
  // With the origin, so that the base is never added twice.
  return BASE && /^\/(?!\/)/.test(path) ? location.origin + BASE + path : path;
}

/** The current page's path and query, as the modules know them. */
export function usePath(): string {
  return usePage().url.slice(BASE.length).replace(/^\/?/, '/');
}

/** Makes Inertia's own links, forms and requests follow the base path. */
export function followBasePath(): void {
  if (!BASE) return;
  const place = <Href>(href: Href) => (typeof href === 'string' ? addressOf(href) : href);
  const [visit, prefetch] = [router.visit.bind(router), router.prefetch.bind(router)];
  router.visit = (href, options) => visit(place(href), options);
  router.prefetch = (href, ...rest) => prefetch(place(href), ...rest);
  http.onRequest((request) => ({ ...request, url: addressOf(request.url) }));
}
