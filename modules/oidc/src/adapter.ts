import { hashToken, type TenantStatus } from '@mortise/core';
import { acrossTenants, independently, Repository } from '@mortise/db';
import type { Adapter, AdapterPayload } from 'oidc-provider';
import { Artifact, Client } from './models/client.ts';

export const OPENID_SCOPES = ['openid', 'offline_access', 'profile', 'email'];

const clients = new Repository(Client);

/** Does not find the clients of a deactivated tenant. */
export async function findClient(tenants: TenantStatus, id: string): Promise<Client | undefined> {
  const client = await acrossTenants(() => clients.find(id));
  return client && (await tenants.isActive(client.tenantId)) ? client : undefined;
}

/** The provider responds before the request's unit of work ends, so each write commits at once. */
export function createAdapter(
  tenants: TenantStatus,
  kind: string,
  createReplayError: () => Error,
): Adapter {
  const byId = (id: string) => Artifact.query().findOne({ kind, idHash: hashToken(id) });
  const payloadOf = (row: Artifact | undefined, more = {}): AdapterPayload | undefined =>
    row && {
      ...row.payload,
      ...more,
      ...(row.consumedAt && { consumed: Math.floor(row.consumedAt.getTime() / 1000) }),
    };
  return {
    async upsert(id, payload, expiresIn) {
      // A token's id is the secret itself, so it is not stored. A session's is, since `findByUid`
      // has to return it.
      const json = JSON.stringify({ ...payload, jti: kind === 'Session' ? id : undefined });
      // PostgreSQL's jsonb rejects NUL characters.
      const stored = JSON.parse(json.replaceAll('\\u0000', '\\ufffd'));
      const values = {
        payload: stored,
        grantId: payload.grantId ?? null,
        uid: payload.uid ?? null,
        expiresAt: expiresIn ? new Date(Date.now() + expiresIn * 1000) : null,
      };
      await independently(() =>
        Artifact.query()
          .insert({ kind, idHash: hashToken(id), ...values })
          .onConflict(['kind', 'idHash'])
          .merge(),
      );
    },
    async find(id) {
      if (kind === 'Client') return metadataOf(await findClient(tenants, id));
      return payloadOf(await byId(id), { jti: id });
    },
    findByUid: async (uid) => payloadOf(await Artifact.query().findOne({ kind, uid })),
    findByUserCode: async () => undefined,
    async consume(id) {
      // The provider checks first and consumes later, so two concurrent requests could both pass.
      const consumed = await independently(() =>
        byId(id).whereNull('consumedAt').patch({ consumedAt: new Date() }),
      );
      if (!consumed) throw createReplayError();
    },
    async destroy(id) {
      await independently(() => byId(id).delete());
    },
    async revokeByGrantId(grantId) {
      await independently(() => Artifact.query().where({ kind, grantId }).delete());
    },
  };
}

function metadataOf(client: Client | undefined): AdapterPayload | undefined {
  if (!client) return undefined;
  const signsIn = client.redirectUris.length > 0;
  return {
    client_id: client.id,
    client_name: client.name,
    client_secret: client.secretHash ?? undefined,
    token_endpoint_auth_method: client.secretHash ? 'client_secret_basic' : 'none',
    redirect_uris: client.redirectUris,
    post_logout_redirect_uris: client.logoutUris,
    response_types: signsIn ? ['code'] : [],
    grant_types: [
      ...(signsIn ? ['authorization_code', 'refresh_token'] : []),
      ...(client.actsAlone && client.secretHash ? ['client_credentials'] : []),
    ],
    scope: [...OPENID_SCOPES, ...client.permissions].join(' '),
  };
}

export async function pruneArtifacts(): Promise<void> {
  await Artifact.query().where('expiresAt', '<', new Date()).delete();
}
