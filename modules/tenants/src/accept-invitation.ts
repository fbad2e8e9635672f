import type { Config, Revocations } from '@mortise/core';
import type { Users } from '@mortise/users/contracts';
import type { Members } from './contracts.ts';
import { joinOnArrival } from './default-tenant.ts';
import type { TenantDirectory } from './directory.ts';

interface Dependencies {
  members: Members;
  directory: TenantDirectory;
  users: Users;
  revocations: Revocations;
  config: Config;
}

/**
 * Whoever was shut out of a tenant comes back without credentials for it. Some may be left: from
 * a removal under 0.1.0, or from a request that was running during the removal.
 */
export async function joinByInvitation(
  { userId, tenantId }: { userId: string; tenantId?: string },
  uses: Dependencies,
): Promise<void> {
  const { directory, users, revocations, config } = uses;
  if (tenantId && config.multiTenant && !(await directory.enter(tenantId, await users.get(userId))))
    await revocations.revoke({ reason: 'memberRemoved', userId, tenantId });
  await joinOnArrival({ userId, tenantId }, uses);
}
