import type { Config, TenantStatus } from '@mortise/core';
import type { TenantDirectory } from './directory.ts';

/** While tenancy is off, requests meet no tenant's status or members, and so nothing else does. */
export function createTenantStatus({
  directory,
  config,
}: {
  directory: TenantDirectory;
  config: Config;
}): TenantStatus {
  return {
    isActive: async (slug) => !config.multiTenant || !(await directory.isDeactivated(slug)),
    admits: async (slug, user) => !config.multiTenant || !!(await directory.enter(slug, user)),
  };
}
