import { AsyncLocalStorage } from 'node:async_hooks';
import { currentTenantId, withTenant } from '@mortise/db';
import { isSystem, withActor } from '@mortise/db/tooling';
import type { Instances } from '../../kernel/injection/container.ts';
import type { GrantSet, Identity, Tenant } from './identity.ts';

/** On whose behalf the running code works. */
export interface Caller {
  readonly identity?: Identity;
  /** Where the caller came in and holds `grants.tenant`. The current tenant is the scope's. */
  readonly tenant?: Tenant;
  /** Why the requested tenant is closed to this caller. */
  readonly tenantError?: Error;
  readonly grants: GrantSet;
  readonly language?: string;
  readonly requestId?: string;
  /** Per-request services, by the tenant that was in scope when they were created. */
  readonly services: Map<string | undefined, Instances>;
}

export const NO_GRANTS: GrantSet = { tenant: [], platform: [] };
export const ALL_GRANTS: GrantSet = { tenant: [], platform: ['*'] };

const storage = new AsyncLocalStorage<Caller>();

export function currentCaller(): Caller | undefined {
  return storage.getStore();
}

/** What the caller holds here. Grants in the tenant that they came in by count in no other. */
export function currentGrants(): GrantSet {
  if (isSystem()) return ALL_GRANTS;
  const caller = currentCaller();
  if (!caller) return NO_GRANTS;
  return caller.tenant?.id === currentTenantId() ? caller.grants : { ...caller.grants, tenant: [] };
}

/** Separate for each tenant, because a service may cache what it has read. */
export function currentServices(): Instances | undefined {
  const services = currentCaller()?.services;
  const tenantId = currentTenantId();
  if (services && !services.has(tenantId)) services.set(tenantId, new Map());
  return services?.get(tenantId);
}

export function asCaller<T>(
  caller: Omit<Caller, 'services'>,
  work: () => T | PromiseLike<T>,
): Promise<T> {
  const { identity, tenant } = caller;
  return storage.run({ ...caller, services: new Map() }, () =>
    withActor({ userId: identity?.user.id }, () => (tenant ? withTenant(tenant.id, work) : work())),
  );
}
