import { http, router } from '@inertiajs/react';
import { BASE_PATH, urlOf } from '../state/urls/base-path.ts';

type Href = Parameters<typeof router.visit>[0];

/** Makes Inertia's own links, forms and requests follow the base path. */
export function followBasePath(): void {
  if (!BASE_PATH) return;
  const withBasePath = (href: Href): Href => {
    if (typeof href === 'string') return urlOf(href);
    return 'url' in href ? { ...href, url: urlOf(href.url) } : href;
  };
  for (const name of ['visit', 'prefetch', 'flush', 'getCached', 'getPrefetching'] as const) {
    const original = router[name].bind(router) as (...args: unknown[]) => never;
    router[name] = (href: Href, ...rest: unknown[]) => original(withBasePath(href), ...rest);
  }
  http.onRequest((request) => ({ ...request, url: urlOf(request.url) }));
  // Inertia visits this header's path, which has the base already.
  http.onError((error) => {
    const headers = 'response' in error ? error.response.headers : {};
    const target = headers['x-inertia-redirect'];
    if (target) headers['x-inertia-redirect'] = new URL(target, location.href).href;
  });
  // Precognition bypasses Inertia's HTTP client.
  const send = window.fetch;
  window.fetch = (input, init) => {
    const isPrecognition =
      typeof input === 'string' && new Headers(init?.headers).has('Precognition');
    return send(isPrecognition ? urlOf(input) : input, init);
  };
}
