import { ForbiddenError, type HttpContext, type Identity, type Tenant } from '@mortise/core';
import { DEFAULT_TENANT } from '@mortise/db';
import type { TenantDirectory } from './directory.ts';

const CHOICE_COOKIE = 'mortise_tenant';
const YEAR_MS = 365 * 24 * 3_600_000;
const SWITCHER_PATH = /^(\/api)?\/tenant(\/choices)?\/?$/;

/** The hostname, then `?_tenant=`, `X-Tenant`, the session's choice and the oldest membership. */
export async function resolveTenant(
  directory: TenantDirectory,
  ctx: HttpContext,
  identity: Identity | undefined,
): Promise<Tenant | undefined> {
  const ofHostname = await directory.slugAt(ctx.hostname);
  // A stranger gets a tenant's public pages at its own address, and cannot pick one by header.
  if (!identity) return ofHostname ? directory.active(ofHostname) : undefined;

  const { user, sessionId } = identity;
  const named = (takeTenantParam(ctx) || ctx.get('X-Tenant')).trim().toLowerCase();
  // The hostname has gone to another tenant since the page was drawn.
  if (ofHostname && named && named !== ofHostname && isFromPage(ctx) && !isRead(ctx))
    throw new ForbiddenError('tenants.errors.closed');
  const demanded = ofHostname ?? (named || identity.onlyTenantId);
  if (demanded) {
    const tenant = await directory.enter(demanded, user);
    if (tenant) return tenant;
    // A page whose tenant has closed must still lead to the others.
    if (!ofHostname && isFromPage(ctx) && SWITCHER_PATH.test(ctx.path)) return undefined;
    // The same for an unknown, a deactivated and a foreign tenant.
    throw new ForbiddenError('tenants.errors.closed');
  }

  const [choosingSession, chosen] = ctx.cookies.get(CHOICE_COOKIE)?.split(':') ?? [];
  const own = [
    ...(user.isAdmin ? [DEFAULT_TENANT] : []),
    ...(await directory.membershipsOf(user.id)),
  ];
  if (chosen && choosingSession === sessionId) {
    // Once the choice is closed, a form that is still open must not land in another tenant.
    return directory.enter(chosen, user);
  }
  for (const slug of own) {
    const tenant = await directory.enter(slug, user);
    if (tenant) return tenant;
  }
  return undefined;
}

/**
 * Sets the tenant of new tabs, and of the page that this request redirects to. The cookie needs
 * no signature, because each request checks it against the memberships.
 */
export function rememberChoice(
  ctx: HttpContext,
  sessionId: string | undefined,
  slug: string,
): void {
  ctx.cookies.set(CHOICE_COOKIE, `${sessionId}:${slug}`, { sameSite: 'lax', maxAge: YEAR_MS });
  ctx.state.chosenTenant = slug;
}

/** For links and downloads, which cannot send a header. An endpoint's schema never sees it. */
function takeTenantParam(ctx: HttpContext): string | undefined {
  if (!isRead(ctx) || !ctx.url.includes('_tenant=')) return undefined;
  const pairs = ctx.querystring.split('&');
  const slug = new URLSearchParams(ctx.querystring).get('_tenant') ?? undefined;
  ctx.querystring = pairs.filter((pair) => !pair.startsWith('_tenant=')).join('&');
  ctx.state.linkedTenant = slug;
  return slug;
}

function isRead({ method }: HttpContext): boolean {
  return method === 'GET' || method === 'HEAD';
}

function isFromPage(ctx: HttpContext): boolean {
  return !!(ctx.get('X-Inertia') || ctx.get('X-Tab-Id'));
}
