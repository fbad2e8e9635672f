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
  /** Who made it, and how many revocations they had by then. So making a link writes nothing. */
  readonly maker?: { readonly userId: string; readonly revocations: number };
}

export const fileLinks: Provider = credentialKind({
  name: 'file-storage.link',
  survives: ['passwordChanged', 'passwordReset'],
  revoke: ({ userId, tenantId }) =>
    LinkRevocation.query().insert({ userId, onlyTenantId: tenantId ?? null }),
});

/** Returns the token of a link that belongs to the user in scope, if there is one. */
export async function sealLink(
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

/** The same refusal for an expired link, a revoked one and a deactivated tenant's. */
export async function openLink(
  { secrets, tenants }: { secrets: Secrets; tenants: TenantStatus },
  token: string,
): Promise<SharedFile> {
  const link = await secrets.unseal<LinkContent>(PURPOSE, token);
  if (link && (await tenants.isActive(link.tenantId)) && !(await isRevoked(link))) return link;
  throw new NotFoundError('file-storage.errors.linkExpired');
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
