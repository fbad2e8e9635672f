import {
  credentialKind,
  NotFoundError,
  type Provider,
  type Secrets,
  type TenantStatus,
} from '@mortise/core';
import { currentUserId } from '@mortise/db';
import { LinkRevocation } from './models/link-revocation.ts';

const PURPOSE = 'file-storage.link';

interface SharedFile {
  readonly id: string;
  readonly tenantId: string;
}

interface LinkContent extends SharedFile {
  /** Who created it, and their count of revocations then. So creating a link needs no write. */
  readonly maker?: { readonly userId: string; readonly revocations: number };
}

export const fileLinks: Provider = credentialKind({
  name: 'file-storage.link',
  survives: ['passwordChanged', 'passwordReset'],
  revoke: ({ userId, tenantId }) =>
    LinkRevocation.query().insert({ userId, onlyTenantId: tenantId ?? null }),
});

/** Returns an encrypted token. The link belongs to the current user, if there is one. */
export async function createLinkToken(
  secrets: Secrets,
  { id, tenantId }: SharedFile,
  seconds: number,
): Promise<string> {
  const userId = currentUserId();
  const maker = userId
    ? { userId, revocations: await countRevocations(userId, tenantId) }
    : undefined;
  return secrets.seal(PURPOSE, { id, tenantId, maker } satisfies LinkContent, seconds);
}

/** Throws the same error for an expired link, a revoked one and one of a deactivated tenant. */
export async function readLinkToken(
  { secrets, tenants }: { secrets: Secrets; tenants: TenantStatus },
  token: string,
): Promise<SharedFile> {
  const link = await secrets.unseal<LinkContent>(PURPOSE, token);
  const isValid = link && (await tenants.isActive(link.tenantId)) && !(await isRevoked(link));
  if (!isValid) throw new NotFoundError('file-storage.errors.linkExpired');
  return link;
}

async function isRevoked({ maker, tenantId }: LinkContent): Promise<boolean> {
  return !!maker && (await countRevocations(maker.userId, tenantId)) > maker.revocations;
}

function countRevocations(userId: string, tenantId: string): Promise<number> {
  return LinkRevocation.query()
    .where({ userId })
    .where((rows) => rows.whereNull('onlyTenantId').orWhere({ onlyTenantId: tenantId }))
    .resultSize();
}
