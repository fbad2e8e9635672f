import { router } from '@inertiajs/react';
import type { Shell } from '@mortise/core/contracts';
import { tabStorage } from '../state/stores/tab-storage.ts';

/** Names the tenant in a URL that the browser loads by itself, and so without `X-Tenant`. */
export const TENANT_PARAM = '_tenant';

/** Leaves the rest of the query as it was written, which a signed URL depends on. */
export function withTenantParam(href: string, tenant: string | undefined): string {
  const url = new URL(href);
  const pairs = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !pair.startsWith(`${TENANT_PARAM}=`));
  if (tenant) pairs.push(`${TENANT_PARAM}=${encodeURIComponent(tenant)}`);
  url.search = pairs.join('&');
  return url.href;
}

export function rememberTabTenant({ user, tenant }: Shell): void {
  tabStorage.set('user', user?.id ?? '');
  tabStorage.set('tenant', tenant?.id ?? '');
}

/**
 * The server handles a reload in the session's tenant. If this tab was in another, this loads the page
 * again for that one, and returns true.
 */
export function returnToTabTenant({ user, tenant }: Shell): boolean {
  // A full visit that the server asked for goes where the server says.
  router.on('location', ({ detail }) => {
    if (!detail.versionChange) tabStorage.set('tenant', '');
  });
  if (new URL(location.href).searchParams.has(TENANT_PARAM)) {
    history.replaceState(null, '', withTenantParam(location.href, undefined));
    return false;
  }
  const tabTenant = tabStorage.get('tenant');
  if (
    !tabTenant ||
    tabTenant === tenant?.id ||
    tabStorage.get('user') !== user?.id ||
    !continuesTab()
  )
    return false;
  // Cleared first, so that a redirect which drops the parameter cannot start a loop.
  tabStorage.set('tenant', '');
  location.replace(withTenantParam(location.href, tabTenant));
  return true;
}

/** False for a typed URL, a bookmark or a link from another site. */
function continuesTab(): boolean {
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return load?.type !== 'navigate' || document.referrer.startsWith(`${location.origin}/`);
}
