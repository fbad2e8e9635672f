import { AsyncLocalStorage } from 'node:async_hooks';
import { withTenant, withUser } from '@mortise/db';
import type { Provider } from '../contracts/contract.ts';
import type { GrantSet, Identity, Tenant } from './identity.ts';

/** On whose behalf the running code works. */
export interface Caller {
  readonly identity?: Identity;
  readonly tenant?: Tenant;
  /** Why the tenant that was asked for is closed to this caller. */
  readonly tenantRefusal?: Error;
  readonly grants: GrantSet;
  readonly language?: string;
  readonly requestId?: string;
  readonly services: Map<Provider, unknown>;
}

export const NO_GRANTS: GrantSet = { tenant: [], platform: [] };
export const ALL_GRANTS: GrantSet = { tenant: [], platform: ['*'] };

const storage = new AsyncLocalStorage<Caller>();

export function currentCaller(): Caller | undefined {
  return storage.getStore();
}

export function asCaller<T>(
  caller: Omit<Caller, 'services'>,
  work: () => T | PromiseLike<T>,
): Promise<T> {
  const { identity, tenant } = caller;
  return storage.run({ ...caller, services: new Map() }, () =>
    withUser(identity?.user.id, () => (tenant ? withTenant(tenant.id, work) : work())),
  );
}
