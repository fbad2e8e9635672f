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

/** An access token has the permissions in its scopes that its client and its user still have. */
export async function authenticateBearer(
  { server, users, tenants }: { server: OidcServer; users: UserLookup; tenants: TenantStatus },
  ctx: HttpContext,
): Promise<Identity | undefined> {
  const value = bearerToken(ctx) ?? '';
  if (!OPAQUE_TOKEN.test(value)) return undefined;
  const provider = await server.provider();
  const userToken = await provider.AccessToken.find(value);
  const token = userToken ?? (await provider.ClientCredentials.find(value));
  const client = token?.clientId ? await findClient(tenants, token.clientId) : undefined;
  if (!token || !client) return undefined;
  const limits = {
    onlyTenantId: client.tenantId,
    limitedTo: client.permissions.filter((name) => token.scopes.has(name)),
  };

  if (userToken) {
    if (!(await provider.Grant.find(userToken.grantId))) return undefined;
    const user = await users.find(userToken.accountId);
    return user && { user, ...limits };
  }
  if (!client.actsAlone) return undefined;
  // A client is not a member of its tenant, so it enters as an admin, restricted by `limitedTo`.
  const user = { id: `client:${client.id}`, name: client.name, isAdmin: true };
  return { user, ...limits, grants: { tenant: limits.limitedTo, platform: [] } };
}
