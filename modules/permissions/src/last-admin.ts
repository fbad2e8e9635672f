import { type Access, ConflictError, covers, type TenantStatus } from '@mortise/core';
import { PLATFORM } from '@mortise/core/contracts';
import { currentTenantId, holdLock, withTenant } from '@mortise/db';
import { can } from './contracts.ts';
import type { GrantStore } from './grant-store.ts';
import { Assignment, DirectGrant, Role } from './models/role.ts';

/**
 * Refuses a change after which nobody manages the permissions of the tenant in scope, unless an
 * admin makes it. The lock stops two concurrent changes from each removing one of the last two.
 */
export async function withLastAdminCheck<T>(
  access: Access,
  change: () => Promise<T>,
  createError = () => new ConflictError('permissions.errors.lastAdmin'),
): Promise<T> {
  await holdLock(`permissions ${currentTenantId()}`, 'permissions');
  const mustKeepAdmin = !access.user?.isAdmin && (await hasAdmin());
  const result = await change();
  if (mustKeepAdmin && !(await hasAdmin())) throw createError();
  return result;
}

/** Removes a deleted user's grants, with the last-admin check in each tenant. */
export async function removeGrantsEverywhere(
  { userId }: { userId: string },
  { store, access, tenants }: { store: GrantStore; access: Access; tenants: TenantStatus },
): Promise<void> {
  for (const tenant of await store.tenantsOf(userId)) {
    const removeGrants = () => store.remove(userId);
    const createError = () =>
      new ConflictError('permissions.errors.lastAdminOf', { values: { tenant } });
    // The platform always has an admin, and nobody can enter a deactivated tenant to name another.
    const needsAdmin = tenant !== PLATFORM && (await tenants.isActive(tenant));
    if (needsAdmin)
      await withTenant(tenant, () => withLastAdminCheck(access, removeGrants, createError));
    else await withTenant(tenant, removeGrants);
  }
}

async function hasAdmin(): Promise<boolean> {
  const assigned = await Role.query().whereIn('id', Assignment.query().select('roleId'));
  return [...assigned, ...(await DirectGrant.query())].some(({ permissions }) =>
    covers(permissions, can.manage),
  );
}
