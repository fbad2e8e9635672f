import {
  ForbiddenError,
  type HttpContext,
  hashToken,
  type Identity,
  type Tenant,
} from '@mortise/core';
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
  const hostnameSlug = await directory.slugForHostname(ctx.hostname);
  // An anonymous user gets a tenant by its hostname only, and cannot pick one by header.
  if (!identity) return hostnameSlug ? directory.findActive(hostnameSlug) : undefined;

  const { user, sessionId } = identity;
  const requestedSlug = (takeTenantParam(ctx) || ctx.get('X-Tenant')).trim().toLowerCase();
  // The hostname was moved to another tenant after the page was rendered.
  if (
    hostnameSlug &&
    requestedSlug &&
    requestedSlug !== hostnameSlug &&
    isFromPage(ctx) &&
    !isRead(ctx)
  )
    throw new ForbiddenError('tenants.errors.closed');
  const requiredSlug = hostnameSlug ?? (requestedSlug || identity.onlyTenantId);
  if (requiredSlug) {
    const tenant = await directory.findAccessible(requiredSlug, user);
    if (tenant) return tenant;
    // A page whose tenant is no longer accessible must still reach the tenant switcher.
    if (!hostnameSlug && isFromPage(ctx) && SWITCHER_PATH.test(ctx.path)) return undefined;
    // The same error whether the tenant is unknown, deactivated or somebody else's.
    throw new ForbiddenError('tenants.errors.closed');
  }

  const chosen = readChoice(ctx, sessionId ?? user.id);
  const fallbackSlugs = [
    ...(user.isAdmin ? [DEFAULT_TENANT] : []),
    ...(await directory.membershipsOf(user.id)),
  ];
  if (chosen) {
    // No fallback if the choice is now inaccessible: an open form must not post to another tenant.
    return directory.findAccessible(chosen, user);
  }
  for (const slug of fallbackSlugs) {
    const tenant = await directory.findAccessible(slug, user);
    if (tenant) return tenant;
  }
  return undefined;
}

/**
 * Sets the tenant of new tabs, and of the page that this request redirects to. The cookie needs
 * no signature, because each request checks it against the memberships. `owner` is the session's id,
 * or without one the user's.
 */
export function rememberChoice(ctx: HttpContext, owner: string | undefined, slug: string): void {
  // An existing app's own routes follow the choice too. A cookie below the base path would hide it.
  const path: string | undefined = ctx.state.sitePath;
  if (path) ctx.cookies.set(CHOICE_COOKIE, null);
  // Hashed, since an existing app's session id may be a secret, and may have any character.
  const value = `${hashToken(owner ?? '')}:${slug}`;
  ctx.cookies.set(CHOICE_COOKIE, value, {
    sameSite: 'lax',
    maxAge: YEAR_MS,
    ...(path && { path }),
  });
  ctx.state.chosenTenant = slug;
}

function readChoice(ctx: HttpContext, owner: string): string | undefined {
  const [key, slug] = ctx.cookies.get(CHOICE_COOKIE)?.split(':') ?? [];
  // 0.1.0 wrote the session's id as it is.
  return slug && (key === owner || key === hashToken(owner)) ? slug : undefined;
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
