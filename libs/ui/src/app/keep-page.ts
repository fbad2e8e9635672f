import { http, router, usePage } from '@inertiajs/react';
import { useInsertionEffect } from 'react';
import { markOutdated } from '../state/loading/reload-once.ts';

let shownPage = '';

/**
 * After a release or a deploy, the server makes a tab reload at its next visit. This exempts the
 * visits that stay on the page with its state, such as a poll or a form that comes back with errors.
 */
export function keepPageAcrossDeploys(): void {
  router.on('before', ({ detail: { visit } }) => {
    if (visit.preserveState && !visit.prefetch)
      visit.headers = { ...visit.headers, 'X-Keep-Page': encodeURI(shownPage) };
  });
  http.onResponse((response) => {
    if (response.headers['x-page-outdated']) markOutdated();
    return response;
  });
}

/** Notes the page when it is rendered, and before any of its effects can start a visit. */
export function ShownPage(): null {
  const { component } = usePage();
  useInsertionEffect(() => {
    shownPage = component;
  }, [component]);
  return null;
}
