import type { Runtime } from '../../app/runtime.ts';
import { optional } from '../../kernel/injection/contract.ts';
import { TenantResolver, type TenantStatus } from './identity.ts';

/** Asks whoever lets requests into a tenant, so that a link gets no further than a request would. */
export function createTenantStatus({ config, container }: Runtime): TenantStatus {
  const resolver = () =>
    config.MORTISE_MULTI_TENANT ? container.get(optional(TenantResolver)) : undefined;
  return {
    isActive: (tenantId) => resolver()?.isActive?.(tenantId) ?? true,
    admits: (tenantId, user) => resolver()?.admits?.(tenantId, user) ?? true,
  };
}
