import {
  type Account,
  credentialKind,
  type Provider,
  type TenantStatus,
  type UserDirectory,
} from '@mortise/core';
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

/** The user's account, if the client may sign it in: it is active, and may enter the client's tenant. */
export async function findAdmitted(
  { users, tenants }: { users: UserDirectory; tenants: TenantStatus },
  clientId: string,
  userId: string,
): Promise<Account | undefined> {
  const account = await users.find(userId);
  if (!account || (account.status ?? 'active') !== 'active') return undefined;
  const client = await findClient(tenants, clientId);
  const isAdmitted = client && (await tenants.admits(client.tenantId, { ...account, id: userId }));
  return isAdmitted ? account : undefined;
}
