import { credentialKind, type Provider, type TenantStatus, type User } from '@mortise/core';
import { findClient } from './adapter.ts';
import { Artifact, Client } from './models/client.ts';

/** A user's consent to a client, with the codes and tokens issued for it. */
export const grants: Provider = credentialKind({
  name: 'oidc.grant',
  survives: ['passwordChanged'],
  async revoke({ userId, tenantId }) {
    const artifacts = Artifact.query().whereRaw(`payload->>'accountId' = ?`, [userId]);
    if (tenantId) {
      const clientIds = (await Client.query().select('id')).map(({ id }) => id);
      artifacts.whereRaw(`payload->>'clientId' = any(?)`, [clientIds]);
    }
    await artifacts.delete();
  },
});

/** A client signs in only those who may enter its tenant. */
export async function maySignIn(
  tenants: TenantStatus,
  clientId: string,
  user: User,
): Promise<boolean> {
  const client = await findClient(tenants, clientId);
  return !!client && tenants.admits(client.tenantId, user);
}
