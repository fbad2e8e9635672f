import { http } from '@inertiajs/react';
import type { Shell } from '@mortise/core/contracts';
import { useInsertionEffect } from 'react';
import { useShell } from '../state/shell/use-shell.ts';
import { isAppUrl } from '../state/urls/base-path.ts';
import { rememberTabTenant, TENANT_PARAM, withTenantParam } from './tab-tenant.ts';

// Done for the whole document, so that no module has to remember it or be rebuilt for it.

const LOADED_BY_BROWSER =
  ':is(img, iframe, embed, video, audio, source)[src], a[download], a[href*="/api/"]';
const BEFORE_LINK_OPENS = ['click', 'auxclick', 'contextmenu', 'dragstart', 'touchstart'];
/** Lets the server send flash messages to this tab only. */
const TAB_ID = crypto.getRandomValues(new Uint32Array(2)).join('');

let tenant: string | undefined;
/** The URLs that were bound here, as opposed to those in which a page names a tenant itself. */
const boundUrls = new WeakMap<Element, string>();

/** Sends all that a page requests from its own origin to the tenant that the page was rendered for. */
export function bindRequests(first: Shell): void {
  bindTo(first);
  http.onRequest((request) => {
    const given = new Set(Object.keys(request.headers ?? {}).map((name) => name.toLowerCase()));
    const added = headersFor(request.url).filter(([name]) => !given.has(name.toLowerCase()));
    return { ...request, headers: { ...request.headers, ...Object.fromEntries(added) } };
  });

  const send = window.fetch;
  window.fetch = async (input, init) => {
    const request = input instanceof Request ? input : undefined;
    const added = headersFor(request?.url ?? String(input));
    if (added.length === 0) return send(input, init);
    const headers = new Headers(init?.headers ?? request?.headers);
    for (const [name, value] of added) if (!headers.has(name)) headers.set(name, value);
    return send(input, { ...init, headers });
  };

  // Any link may be opened in a new tab, or copied.
  const bindLink = ({ target }: Event) => {
    const link = target instanceof Element && target.closest('a[href]');
    if (link) bindUrl(link);
  };
  for (const type of BEFORE_LINK_OPENS)
    addEventListener(type, bindLink, { capture: true, passive: true });

  new MutationObserver((changes) => {
    const changed = changes.flatMap(({ type, target, addedNodes }) =>
      type === 'attributes' ? [target] : [...addedNodes],
    );
    for (const element of changed.filter((node) => node instanceof Element)) {
      if (element.matches(LOADED_BY_BROWSER)) bindUrl(element);
      element.querySelectorAll(LOADED_BY_BROWSER).forEach(bindUrl);
    }
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ['src', 'href'] });
}

/** Moves the binding when a page is rendered, and before any of that page's effects can fetch. */
export function TenantBinding(): null {
  const shell = useShell();
  useInsertionEffect(() => bindTo(shell), [shell]);
  return null;
}

function bindTo(shell: Shell): void {
  // An anonymous user's tenant comes from the hostname alone.
  tenant = shell.user ? shell.tenant?.id : undefined;
  rememberTabTenant(shell);
}

function headersFor(href: string): [name: string, value: string][] {
  const url = URL.parse(href, location.href);
  if (url?.origin !== location.origin || isAsset(url)) return [];
  const headers = { 'X-Tab-Id': TAB_ID, ...(tenant && { 'X-Tenant': encodeURIComponent(tenant) }) };
  return Object.entries(headers);
}

function bindUrl(element: Element): void {
  const attribute = element.hasAttribute('src') ? 'src' : 'href';
  const given = element.getAttribute(attribute) ?? '';
  const url = URL.parse(given, location.href);
  if (!url || url.protocol !== location.protocol || !isAppUrl(url) || isAsset(url)) return;
  const isFragment = !!url.hash && url.href.split('#')[0] === location.href.split('#')[0];
  const namesTenant = url.searchParams.has(TENANT_PARAM);
  if (isFragment || (namesTenant ? boundUrls.get(element) !== given : !tenant)) return;
  const bound = withTenantParam(url.href, tenant);
  boundUrls.set(element, bound);
  if (bound !== given) element.setAttribute(attribute, bound);
}

function isAsset({ pathname }: URL): boolean {
  return pathname.includes('/_content/');
}
