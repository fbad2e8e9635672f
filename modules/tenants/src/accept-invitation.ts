import type { Config, Revocations } from '@mortise/core';
import type { Users } from '@mortise/users/contracts';
import type { Members } from './contracts.ts';
import { joinTenant } from './default-tenant.ts';
import type { TenantDirectory } from './directory.ts';

interface Dependencies {
  members: Members;
  directory: TenantDirectory;
  users: Users;
  revocations: Revocations;
  config: Config;
}

/**
 * A removed member who rejoins must not regain old credentials for the tenant. A removal under
 * 0.1.0, or a request that raced the removal, may have left some.
 */
export async function joinByInvitation(
  { userId, tenantId }: { userId: string; tenantId?: string },
  uses: Dependencies,
): Promise<void> {
  const { directory, users, revocations, config } = uses;
  if (tenantId && config.multiTenant) {
    const user = await users.get(userId);
    const hasAccess = await directory.findAccessible(tenantId, user);
    if (!hasAccess) await revocations.revoke({ reason: 'memberRemoved', userId, tenantId });
  }
  await joinTenant({ userId, tenantId }, uses);
}
