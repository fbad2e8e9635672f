import type { Context } from 'koa';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { Level } from './level.ts';

export interface User {
  readonly id: string;
  readonly name: string;
  readonly email?: string;
  /** Holds every permission and may enter every tenant. */
  readonly isAdmin?: boolean;
}

export interface Identity {
  readonly user: User;
  /** Names the session, for those who keep something with it. */
  readonly sessionId?: string;
  readonly signedInAt?: Date;
  /** For a token: the permissions that it allows. It then passes only gates that name one. */
  readonly limitedTo?: readonly string[];
  /** For a token: its tenant, which the resolver still has to let the user into. */
  readonly onlyTenantId?: string;
  /** For an authenticator that knows the tenant itself. The tenant resolver is then not asked. */
  readonly tenant?: Tenant;
  /** For an authenticator that knows the grants itself. `Grants` is then not asked. */
  readonly grants?: GrantSet;
}

export interface Tenant {
  readonly id: string;
  readonly name: string;
}

/** Permission names or wildcards. */
export interface GrantSet {
  /** Held in the current tenant alone. */
  readonly tenant: readonly string[];
  readonly platform: readonly string[];
}

/** Says who sent a request. The first provider that knows wins. */
export interface Authenticator {
  authenticate(ctx: Context): Promise<Identity | undefined> | Identity | undefined;
}
export const Authenticator = defineContract<Authenticator>('core.authenticator', { many: true });

/** For work that outlasts a request, such as a job or a token. Has no default. */
export interface UserLookup {
  /** The user as they are now, unless their account is closed. */
  find(id: string): Promise<User | undefined>;
}
export const UserLookup = defineContract<UserLookup>('core.user-lookup');

/** Picks a request's tenant while tenancy is on. Throws `ForbiddenError` to refuse one. */
export interface TenantResolver extends Partial<TenantStatus> {
  resolve(
    ctx: Context,
    identity: Identity | undefined,
  ): Promise<Tenant | undefined> | Tenant | undefined;
  /** Makes this the tenant of the session's next requests, as after accepting an invitation. */
  remember?(ctx: Context, sessionId: string | undefined, tenantId: string): void;
}
export const TenantResolver = defineContract<TenantResolver>('core.tenant-resolver');

/**
 * For a credential that names its tenant itself, such as a link, and so is not resolved.
 * The `TenantResolver` answers if it has these methods. Otherwise, and while tenancy is off, every
 * tenant is active and admits everyone.
 */
export interface TenantStatus {
  /** False while the tenant is deactivated. */
  isActive(tenantId: string): Promise<boolean> | boolean;
  /** Whether the tenant is active and this user may enter it. */
  admits(tenantId: string, user: User): Promise<boolean> | boolean;
}
export const TenantStatus = defineContract<TenantStatus>('core.tenant-status');

/** Says what a user was granted. By default nothing, so only admins get past a permission. */
export interface Grants {
  of(userId: string, tenantId: string | undefined): Promise<GrantSet> | GrantSet;
  /** All that the user holds in any tenant, which whoever could take over the account must hold. */
  anywhere?(userId: string): Promise<readonly string[]>;
}
export const Grants = defineContract<Grants>('core.grants');

/** Says which language the sender of a request has chosen, if any. */
export interface LanguageChoice {
  of(ctx: Context, user: User | undefined): Promise<string | undefined> | string | undefined;
}
export const LanguageChoice = defineContract<LanguageChoice>('core.language-choice');

/** Who is calling and what they may do, for checks inside services. */
export interface Access {
  readonly user: User | undefined;
  readonly sessionId: string | undefined;
  /**
   * The tenant in scope, so it follows `withTenant`, and none at the platform's level. In any
   * tenant but the request's own, its name is its id and only platform-wide grants count.
   */
  readonly tenant: Tenant | undefined;
  /** The level of the permission that this request last required, whether or not it was held. */
  readonly requiredLevel?: Level;
  readonly requestId: string | undefined;
  readonly signedInAt: Date | undefined;
  /** Whether a token stands in for the user. */
  readonly isDelegated: boolean;
  can(permission: string): boolean;
  /** Throws `ForbiddenError` unless the caller holds the permission. */
  require(permission: string): void;
  requireUser(): User;
  requireTenant(): Tenant;
  /** For `platform`, requires that permission and runs `work` on the rows of `PLATFORM`. */
  at<T>(level: Level, platformPermission: string, work: () => PromiseLike<T>): Promise<T>;
  /** Whether the caller holds all that these grants would give someone else. */
  holds(grants: Partial<GrantSet>): boolean;
}
export const Access = defineContract<Access>('core.access');
