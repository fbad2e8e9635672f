import {
  defineContract,
  type NoUses,
  type Services,
  type Uses,
} from '../../kernel/injection/contract.ts';
import { type Provider, provide } from '../../kernel/injection/provider.ts';

/** What has happened to a user, and may revoke their credentials. */
export type RevocationReason =
  | 'passwordChanged'
  | 'passwordReset'
  | 'resetForced'
  | 'accountReclaimed'
  | 'accountLocked'
  | 'memberRemoved'
  | 'accountDeleted';

/** Whose credentials are revoked, and why. */
export interface Revocation {
  /** What has happened to the user. */
  readonly reason: RevocationReason;
  /** The user whose credentials are revoked. */
  readonly userId: string;
  /** Limits it to the credentials for this tenant. Without one, those for every tenant are revoked. */
  readonly tenantId?: string;
}

/** A kind of thing that gives access, such as an API token. Provide one with `credentialKind`. */
export interface CredentialKind {
  /** A unique name, such as `api-tokens.token`. */
  readonly name: string;
  /** The reasons that leave it valid. Every other reason revokes it. */
  readonly survives: readonly RevocationReason[];
  /**
   * Revokes the user's credentials of this kind. It runs in the unit of work of the cause, which
   * fails if this does. The tenant in scope is the revocation's, and without one, every tenant's
   * rows are in reach.
   */
  revoke(revocation: Revocation): unknown;
}

/** Several modules may provide it, each with `credentialKind`. */
export const CredentialKind = defineContract<CredentialKind>('core.credential-kind', {
  many: true,
});

/**
 * For a module's `provides`: has a kind of credential revoked when its user loses access.
 *
 * @example
 * ```ts
 * import { credentialKind } from '@mortise/core';
 *
 * declare function deleteFeedsOf(userId: string): Promise<void>;
 *
 * export const feeds = credentialKind({
 *   name: 'calendar.feed',
 *   survives: ['passwordChanged'],
 *   revoke: ({ userId }) => deleteFeedsOf(userId),
 * });
 * ```
 */
export function credentialKind<U extends Uses = NoUses>(
  kind: Omit<CredentialKind, 'revoke'> & {
    /** The services to inject into `revoke`. */
    readonly uses?: U;
    /** Revokes the user's credentials of this kind, in the unit of work of the cause. */
    revoke(revocation: Revocation, services: Services<U>): unknown;
  },
): Provider {
  const { name, survives, uses = {} as U } = kind;
  const create = (services: Services<U>): CredentialKind => ({
    name,
    survives,
    revoke: (revocation) => kind.revoke(revocation, services),
  });
  return provide(CredentialKind, uses, create);
}
