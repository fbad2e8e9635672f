import {
  bearerToken,
  type HttpContext,
  type Identity,
  type TenantStatus,
  type UserLookup,
} from '@mortise/core';
import { findClient } from './adapter.ts';
import type { OidcServer } from './server.ts';

const OPAQUE_TOKEN = /^[\w-]{43}$/;

/** An access token gives what its scopes name, as far as its client and its user still may. */
export async function authenticateBearer(
  { server, users, tenants }: { server: OidcServer; users: UserLookup; tenants: TenantStatus },
  ctx: HttpContext,
): Promise<Identity | undefined> {
  const value = bearerToken(ctx) ?? '';
  if (!OPAQUE_TOKEN.test(value)) return undefined;
  const provider = await server.provider();
  const ofUser = await provider.AccessToken.find(value);
  const token = ofUser ?? (await provider.ClientCredentials.find(value));
  const client = token?.clientId ? await findClient(tenants, token.clientId) : undefined;
  if (!token || !client) return undefined;
  const limits = {
    onlyTenantId: client.tenantId,
    limitedTo: client.permissions.filter((name) => token.scopes.has(name)),
  };

  if (ofUser) {
    const user =
      (await provider.Grant.find(ofUser.grantId)) && (await users.find(ofUser.accountId));
    return user && { user, ...limits };
  }
  // A client is no member of its tenant. It enters as an admin would, and `limitedTo` takes the rest.
  const user = { id: `client:${client.id}`, name: client.name, isAdmin: true };
  return client.actsAlone
    ? { user, ...limits, grants: { tenant: limits.limitedTo, platform: [] } }
    : undefined;
}
