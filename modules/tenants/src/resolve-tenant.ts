import { ForbiddenError, type HttpContext, type Identity, type Tenant } from '@mortise/core';
import { DEFAULT_TENANT } from '@mortise/db';
import type { TenantDirectory } from './directory.ts';

const CHOICE_COOKIE = 'mortise_tenant';
const YEAR_MS = 365 * 24 * 3_600_000;

/** The hostname, then `X-Tenant`, then the session's choice, then the oldest membership. */
export async function resolveTenant(
  directory: TenantDirectory,
  ctx: HttpContext,
  identity: Identity | undefined,
): Promise<Tenant | undefined> {
  const ofHostname = await directory.slugAt(ctx.hostname);
  // A stranger gets a tenant's public pages at its own address, and cannot pick one by header.
  if (!identity) return ofHostname ? directory.active(ofHostname) : undefined;

  const { user, sessionId } = identity;
  const demanded =
    ofHostname ?? (ctx.get('X-Tenant').trim().toLowerCase() || identity.onlyTenantId);
  if (demanded) {
    const tenant = await directory.enter(demanded, user);
    if (tenant) return tenant;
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

/** The cookie needs no signature, because each request checks it against the memberships. */
export function rememberChoice(
  ctx: HttpContext,
  sessionId: string | undefined,
  slug: string,
): void {
  ctx.cookies.set(CHOICE_COOKIE, `${sessionId}:${slug}`, { sameSite: 'lax', maxAge: YEAR_MS });
}
