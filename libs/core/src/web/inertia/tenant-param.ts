// A browser's own navigations cannot send `X-Tenant`, so their URLs name the tenant in `_tenant`.

export function withTenantParam(url: string, tenant: string | undefined): string {
  if (!tenant || /^[^#]*[?&]_tenant=/.test(url)) return url;
  const param = new URLSearchParams({ _tenant: tenant });
  return url.replace(/^[^#]*/, (start) => `${start}${start.includes('?') ? '&' : '?'}${param}`);
}

export function withoutTenantParam(url: string): string {
  return url.replace(/([?&])_tenant=[^&]*(&?)/, (_param, before, after) => (after ? before : ''));
}
