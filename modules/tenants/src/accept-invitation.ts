import type { Config, Revocations, UserDirectory } from '@mortise/core';
import type { Members } from './contracts.ts';
import { joinTenant } from './default-tenant.ts';
import type { TenantDirectory } from './directory.ts';

export interface JoinDependencies {
  members: Members;
  directory: TenantDirectory;
  users: UserDirectory;
  revocations: Revocations;
  config: Config;
}

/**
 * A removed member who rejoins must not regain old credentials for the tenant. A removal under
 * 0.1.0, or a request that raced the removal, may have left some.
 */
export async function joinByInvitation(
  { userId, tenantId }: { userId: string; tenantId?: string },
  uses: JoinDependencies,
): Promise<void> {
  const { directory, users, revocations, config } = uses;
  if (tenantId && config.multiTenant) {
    const user = await users.find(userId);
    const hasAccess = user && (await directory.findAccessible(tenantId, { ...user, id: userId }));
    if (!hasAccess) await revocations.revoke({ reason: 'memberRemoved', userId, tenantId });
  }
  await joinTenant({ userId, tenantId }, uses);
}
