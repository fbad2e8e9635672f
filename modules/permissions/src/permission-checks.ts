import { covers, type Registry } from '@mortise/core';
import { currentTenantId } from '@mortise/db';
import type { Users } from '@mortise/users/contracts';
import type { Permissions } from './contracts.ts';
import type { GrantStore } from './grant-store.ts';

export function createPermissions({
  store,
  users,
  registry,
}: {
  store: GrantStore;
  users?: Users;
  registry: Registry;
}): Permissions {
  return {
    roleIdsOf: (userId) => store.roleIdsOf(userId, currentTenantId()),
    async userCan(userId, name) {
      const permission = registry.permissions.find((declared) => declared.name === name);
      const user = await users?.find(userId);
      if (!permission || (users && user?.status !== 'active')) return false;
      const { tenant, platform } = await store.of(userId, currentTenantId());
      return (
        !!user?.isAdmin || covers(platform, name) || (!permission.platform && covers(tenant, name))
      );
    },
  };
}
