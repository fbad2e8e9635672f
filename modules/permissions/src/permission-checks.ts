import { covers, type Registry, type UserDirectory } from '@mortise/core';
import { currentTenantId } from '@mortise/db';
import type { Permissions } from './contracts.ts';
import type { GrantStore } from './grant-store.ts';

export function createPermissions({
  store,
  users,
  registry,
}: {
  store: GrantStore;
  users?: UserDirectory;
  registry: Registry;
}): Permissions {
  return {
    roleIdsOf: (userId) => store.roleIdsOf(userId, currentTenantId()),
    async userCan(userId, name) {
      const permission = registry.permissions.find((declared) => declared.name === name);
      const user = await users?.find(userId);
      const isActive = !!user && (user.status ?? 'active') === 'active';
      if (!permission || (users && !isActive)) return false;
      const { tenant, platform } = await store.of(userId, currentTenantId());
      return (
        !!user?.isAdmin || covers(platform, name) || (!permission.platform && covers(tenant, name))
      );
    },
  };
}
