import {
  defineContract,
  type NoUses,
  type Provider,
  provide,
  type Services,
  type Uses,
} from '../../kernel/injection/contract.ts';

/** What has happened to a user, and may end their credentials. */
export type RevocationReason =
  | 'passwordChanged'
  | 'passwordReset'
  | 'resetForced'
  | 'accountReclaimed'
  | 'accountLocked'
  | 'memberRemoved'
  | 'accountDeleted';

/** Whose credentials end, and why. */
export interface Revocation {
  readonly reason: RevocationReason;
  readonly userId: string;
  /** Limits it to the credentials for this tenant. Without one, those for every tenant end. */
  readonly tenantId?: string;
}

/** A kind of thing that gives access, such as an API token. Provide one with `credentialKind`. */
export interface CredentialKind {
  /** Such as `api-tokens.token`. */
  readonly name: string;
  /** The reasons that leave it valid. Every other reason revokes it. */
  readonly survives: readonly RevocationReason[];
  /**
   * Runs in the unit of work of the cause, which fails if this does. The tenant in scope is the
   * revocation's, and without one, every tenant's rows are in reach.
   */
  revoke(revocation: Revocation): unknown;
}
export const CredentialKind = defineContract<CredentialKind>('core.credential-kind', {
  many: true,
});

/**
 * For a module's `provides`: makes a kind of credential end with its user's access.
 *
 * @example
 * credentialKind({
 *   name: 'calendar.feed',
 *   survives: ['passwordChanged'],
 *   revoke: ({ userId }) => Feed.query().where({ userId }).delete(),
 * });
 */
export function credentialKind<U extends Uses = NoUses>(
  kind: Omit<CredentialKind, 'revoke'> & {
    readonly uses?: U;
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
