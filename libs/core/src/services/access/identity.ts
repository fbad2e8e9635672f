import type { Context } from 'koa';
import { defineContract } from '../../kernel/injection/contract.ts';

/** A signed-in person or a program, as the framework knows them. */
export interface User {
  /** What audit columns and jobs store of the user. */
  readonly id: string;
  /** The name that pages show. */
  readonly name: string;
  /** The email address, if the user has one. */
  readonly email?: string;
  /** An admin holds every permission and may enter every tenant. */
  readonly isAdmin?: boolean;
}

/** An organisation whose rows are isolated from all others'. */
export interface Tenant {
  /** What its rows store in `tenant_id`. With the tenants module, that is its slug. */
  readonly id: string;
  /** The name that pages show. */
  readonly name: string;
}

/** What a user was granted, as permission names or wildcards such as `orders.*`. */
export interface GrantSet {
  /** Held in the current tenant alone. */
  readonly tenant: readonly string[];
  /** Held in every tenant. Only these can give a platform permission. */
  readonly platform: readonly string[];
}

/** What an `Authenticator` found out about the sender of a request. */
export interface Identity {
  /** Who sent it. */
  readonly user: User;
  /** Identifies the session, for modules that store something with it. */
  readonly sessionId?: string;
  /** When the user last proved who they are. */
  readonly signedInAt?: Date;
  /** For a token: the permissions that it allows. It then reaches only endpoints that name one. */
  readonly limitedTo?: readonly string[];
  /** For a token: its tenant, which the resolver still has to let the user into. */
  readonly onlyTenantId?: string;
  /** For an authenticator that knows the tenant itself. The tenant resolver is then skipped. */
  readonly tenant?: Tenant;
  /** For an authenticator that knows the grants itself. `Grants` is then skipped. */
  readonly grants?: GrantSet;
}

/** Identifies the sender of a request. The first provider that returns an identity wins. */
export interface Authenticator {
  /** Returns `undefined` for a request with none of its credentials. A throw fails the request. */
  authenticate(ctx: Context): Promise<Identity | undefined> | Identity | undefined;
}

/** Provide it to add a way to authenticate requests. Several modules may. */
export const Authenticator = defineContract<Authenticator>('core.authenticator', { many: true });

/** Loads a user for work that outlasts a request, such as a job or a token. */
export interface UserLookup {
  /** The user as they are now, or `undefined` if their account is closed. */
  find(id: string): Promise<User | undefined>;
}

/**
 * The users module provides it, and so does an app's `UserDirectory`. It has no default, so inject
 * it with `optional(UserLookup)`.
 */
export const UserLookup = defineContract<UserLookup>('core.user-lookup');
