import { defineContract } from '../../kernel/injection/contract.ts';
import type { GrantSet, Tenant, User } from './identity.ts';
import type { Level } from './level.ts';

/** Who is calling and what they may do, for checks inside services. */
export interface Access {
  /** The signed-in user, or in a job the user who enqueued it. */
  readonly user: User | undefined;
  /** Identifies the caller's session. A token has none. */
  readonly sessionId: string | undefined;
  /**
   * The tenant in scope, so it follows `withTenant`, and none at the platform's level. In any
   * tenant but the request's own, its name is its id and only platform-wide grants count.
   */
  readonly tenant: Tenant | undefined;
  /** The level of the permission that this request last required, whether or not it was held. */
  readonly requiredLevel?: Level;
  /** The request's `X-Request-Id`. */
  readonly requestId: string | undefined;
  /** When the user last proved who they are. */
  readonly signedInAt: Date | undefined;
  /** Whether the caller uses a token that is limited to some of the user's permissions. */
  readonly isDelegated: boolean;
  /** Whether the caller holds the permission. Nobody holds one that no module declares. */
  can(permission: string): boolean;
  /**
   * Checks that the caller holds the permission.
   *
   * @throws ForbiddenError if they do not.
   */
  require(permission: string): void;
  /**
   * Returns the signed-in user.
   *
   * @throws UnauthenticatedError if there is none.
   */
  requireUser(): User;
  /**
   * Returns the tenant in scope.
   *
   * @throws ForbiddenError if there is none.
   */
  requireTenant(): Tenant;
  /**
   * Runs `work` in the current tenant, or for the level `platform` on the rows of `PLATFORM`.
   *
   * @throws ForbiddenError if the level is `platform` and the caller lacks `platformPermission`.
   */
  at<T>(level: Level, platformPermission: string, work: () => PromiseLike<T>): Promise<T>;
  /** Whether the caller holds all that these grants would give someone else. */
  holds(grants: Partial<GrantSet>): boolean;
}

/**
 * Injects the current caller and their permissions. Every app has it.
 *
 * @example
 * ```ts
 * import { Access, using } from '@mortise/core';
 * import { can } from '@mortise/orders/contracts';
 *
 * export const mayDelete = using({ access: Access }, ({ access }) => access.can(can.delete));
 * ```
 */
export const Access = defineContract<Access>('core.access');
