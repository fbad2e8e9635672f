import type { Context } from 'koa';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { Identity, Tenant, User } from './identity.ts';

interface MemberQuery {
  /** Leaves out the members whose ids are not among these. */
  readonly among?: readonly string[];
  /** Keeps the members from being removed until the unit of work ends. */
  readonly lock: boolean;
}

/** Picks a request's tenant while tenancy is on. */
export interface TenantResolver extends Partial<TenantStatus> {
  /**
   * Returns the tenant that the request works in, or `undefined` for none.
   *
   * @throws ForbiddenError if the requested tenant is closed to this caller.
   */
  resolve(
    ctx: Context,
    identity: Identity | undefined,
  ): Promise<Tenant | undefined> | Tenant | undefined;
  /** Makes this the tenant of the session's next requests, as after accepting an invitation. */
  remember?(ctx: Context, sessionId: string | undefined, tenantId: string): void;
  /** The user ids of the members of the tenant in scope, for the default `MemberDirectory`. */
  memberIds?(query: MemberQuery): Promise<string[]>;
  /** The ids of all tenants, deactivated ones too. The boot runs new `tenantSeeders` for each. */
  listIds?(): PromiseLike<readonly string[]> | readonly string[];
}

/** The tenants module provides it. While tenancy is on, the boot fails without a provider. */
export const TenantResolver = defineContract<TenantResolver>('core.tenant-resolver');

/**
 * Checks a tenant for a credential that names it directly, such as a link, and so bypasses the
 * resolver. It delegates to the `TenantResolver` if that has these methods. Otherwise, and while
 * tenancy is off, every tenant is active and admits everyone.
 */
export interface TenantStatus {
  /** False while the tenant is deactivated. */
  isActive(tenantId: string): Promise<boolean> | boolean;
  /** Whether the tenant is active and this user may enter it. */
  admits(tenantId: string, user: User): Promise<boolean> | boolean;
}

/** Injects the check of whether a tenant is active and open to a user. Every app has it. */
export const TenantStatus = defineContract<TenantStatus>('core.tenant-status');

/** Delegates to the resolver, so that a link gets no further than a request would. */
export function createTenantStatus(resolver: () => TenantResolver | undefined): TenantStatus {
  return {
    isActive: (tenantId) => resolver()?.isActive?.(tenantId) ?? true,
    admits: (tenantId, user) => resolver()?.admits?.(tenantId, user) ?? true,
  };
}
