import { type Access, ConflictError, covers, type TenantStatus } from '@mortise/core';
import { PLATFORM } from '@mortise/core/contracts';
import { currentTenantId, holdLock, withTenant } from '@mortise/db';
import { can } from './contracts.ts';
import type { GrantStore } from './grant-store.ts';
import { Assignment, DirectGrant, Role } from './models/role.ts';

/**
 * Refuses a change after which nobody manages the permissions of the tenant in scope, unless an
 * admin makes it. Changes take turns, so that two cannot each count on the other's manager.
 */
export async function keepingAnAdmin<T>(
  access: Access,
  change: () => Promise<T>,
  refusal = () => new ConflictError('permissions.errors.lastAdmin'),
): Promise<T> {
  await holdLock(`permissions ${currentTenantId()}`, 'permissions');
  const mustKeepAdmin = !access.user?.isAdmin && (await hasAdmin());
  const result = await change();
  if (mustKeepAdmin && !(await hasAdmin())) throw refusal();
  return result;
}

/** Deleting an account is leaving each of its tenants. */
export async function leaveEveryTenant(
  { userId }: { userId: string },
  { store, access, tenants }: { store: GrantStore; access: Access; tenants: TenantStatus },
): Promise<void> {
  for (const tenant of await store.tenantsOf(userId)) {
    const leave = () => store.remove(userId);
    const refusal = () =>
      new ConflictError('permissions.errors.lastAdminOf', { values: { tenant } });
    // The platform always has an admin, and nobody can enter a deactivated tenant to hand over.
    const needsAdmin = tenant !== PLATFORM && (await tenants.isActive(tenant));
    await withTenant(tenant, () => (needsAdmin ? keepingAnAdmin(access, leave, refusal) : leave()));
  }
}

async function hasAdmin(): Promise<boolean> {
  const assigned = await Role.query().whereIn('id', Assignment.query().select('roleId'));
  return [...assigned, ...(await DirectGrant.query())].some(({ permissions }) =>
    covers(permissions, can.manage),
  );
}
