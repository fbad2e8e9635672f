import { http, router, usePage } from '@inertiajs/react';

type Href = Parameters<typeof router.visit>[0];

// Code names paths as the modules declare them. Only here do they meet the base path: that of the
// public URL, or the one under which an existing app has mounted the pages.
const BASE = document.querySelector<HTMLMetaElement>('meta[name=mortise-base]')?.content ?? '';

/** For a plain `<a>`, `<img>` or `fetch`: where the browser finds one of the app's paths. */
export function addressOf(path: string): string {
  // With the origin, so that the base is never added twice.
  return BASE && /^\/(?!\/)/.test(path) ? location.origin + BASE + path : path;
}

/** Whether a URL is of this origin and below the base path. */
export function isAppUrl({ origin, pathname }: URL): boolean {
  return origin === location.origin && `${pathname}/`.startsWith(`${BASE}/`);
}

/** The current page's path and query, as the modules know them. */
export function usePath(): string {
  return usePage().url.slice(BASE.length).replace(/^\/?/, '/');
}

/** Makes Inertia's own links, forms and requests follow the base path. */
export function followBasePath(): void {
  if (!BASE) return;
  const place = (href: Href): Href => {
    if (typeof href === 'string') return addressOf(href);
    return 'url' in href ? { ...href, url: addressOf(href.url) } : href;
  };
  for (const name of ['visit', 'prefetch', 'flush', 'getCached', 'getPrefetching'] as const) {
    const original = router[name].bind(router) as (...args: unknown[]) => never;
    router[name] = (href: Href, ...rest: unknown[]) => original(place(href), ...rest);
  }
  http.onRequest((request) => ({ ...request, url: addressOf(request.url) }));
  // Inertia visits this header's path, which has the base already.
  http.onError((error) => {
    const headers = 'response' in error ? error.response.headers : {};
    const target = headers['x-inertia-redirect'];
    if (target) headers['x-inertia-redirect'] = new URL(target, location.href).href;
  });
  // Precognition goes past Inertia's client.
  const send = window.fetch;
  window.fetch = (input, init) => {
    const isCheck = typeof input === 'string' && new Headers(init?.headers).has('Precognition');
    return send(isCheck ? addressOf(input) : input, init);
  };
}
