import type { IncomingMessage, ServerResponse } from 'node:http';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { ListQuery, Paged } from '../../kernel/schemas/lists.ts';
import type { User } from '../access/identity.ts';

/** A user as `UserDirectory` returns them. A numeric id is turned into a string. */
export interface Account extends User {
  /** Only an `active` account can use tokens or sign in to other apps. Default: `active`. */
  readonly status?: 'active' | 'locked' | 'deactivated';
  /** Whether the user has proved that `email` is theirs. Default: false. */
  readonly emailConfirmed?: boolean;
}

/** The app's accounts, across all tenants, as the tenants, oidc and permissions modules read them. */
export interface UserDirectory {
  /** Returns the account in any status, or `undefined` if there is none. `id` may be any text. */
  find(id: string): Promise<Account | undefined>;
  /**
   * Lists one page of accounts in a stable order, and with `ids` only those. `query.search` matches
   * names and email addresses. `query.sort` should work for `name`, `-name`, `email` and `-email`,
   * and comes from the request unchecked.
   */
  page(query: ListQuery, ids?: readonly string[]): Promise<Paged<Account>>;
  /**
   * Ends the caller's session when an OIDC client signs them out. It may set headers, and must not
   * send the response. Without it, the OIDC server offers no logout.
   */
  endCurrentSession?(request: IncomingMessage, response: ServerResponse): Promise<void> | void;
}

/**
 * The users module provides it. An app with its own sign-in provides it instead, and it then also
 * serves as `UserLookup` and `MemberDirectory`.
 */
export const UserDirectory = defineContract<UserDirectory>('core.user-directory');

export function isActive({ status = 'active' }: Account): boolean {
  return status === 'active';
}
