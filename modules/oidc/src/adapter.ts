import { hashToken, type TenantStatus } from '@mortise/core';
import { acrossTenants, independently, Repository } from '@mortise/db';
import type { Adapter, AdapterPayload } from 'oidc-provider';
import { Artifact, Client } from './models/client.ts';

export const OPENID_SCOPES = ['openid', 'offline_access', 'profile', 'email'];

const clients = new Repository(Client);

/** A deactivated tenant's clients do not exist, until it is active again. */
export async function findClient(tenants: TenantStatus, id: string): Promise<Client | undefined> {
  const client = await acrossTenants(() => clients.find(id));
  return client && (await tenants.isActive(client.tenantId)) ? client : undefined;
}

/** The provider answers by itself, before the request's unit ends, so each write commits at once. */
export function createAdapter(tenants: TenantStatus, kind: string, replayed: () => Error): Adapter {
  const one = (id: string) => Artifact.query().findOne({ kind, idHash: hashToken(id) });
  const open = (row: Artifact | undefined, more = {}): AdapterPayload | undefined =>
    row && {
      ...row.payload,
      ...more,
      ...(row.consumedAt && { consumed: Math.floor(row.consumedAt.getTime() / 1000) }),
    };
  return {
    async upsert(id, payload, expiresIn) {
      // A token's id is the token. Only a session is also found by another key, and needs its own.
      const kept = JSON.parse(
        JSON.stringify({ ...payload, jti: kind === 'Session' ? id : undefined }).replaceAll(
          '\\u0000',
          '\\ufffd',
        ),
      );
      const values = {
        payload: kept,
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
    find: async (id) =>
      kind === 'Client'
        ? metadataOf(await findClient(tenants, id))
        : open(await one(id), { jti: id }),
    findByUid: async (uid) => open(await Artifact.query().findOne({ kind, uid })),
    findByUserCode: async () => undefined,
    async consume(id) {
      // The provider looks first and consumes later, so two at once could both get past it.
      if (
        !(await independently(() =>
          one(id).whereNull('consumedAt').patch({ consumedAt: new Date() }),
        ))
      )
        throw replayed();
    },
    destroy: (id) => independently(async () => void (await one(id).delete())),
    revokeByGrantId: (grantId) =>
      independently(async () => void (await Artifact.query().where({ kind, grantId }).delete())),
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
