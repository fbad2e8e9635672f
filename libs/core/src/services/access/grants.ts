import { defineContract } from '../../kernel/injection/contract.ts';
import { ALL_GRANTS, type Caller, NO_GRANTS } from './caller.ts';
import type { GrantSet, Identity, Tenant, User } from './identity.ts';
import { covers, type Permission } from './permissions.ts';

/** Looks up what users were granted. By default nothing, so only admins hold permissions. */
export interface Grants {
  /** The user's grants in this tenant and platform-wide. Called for each request, so cache it. */
  of(userId: string, tenantId: string | undefined): Promise<GrantSet> | GrantSet;
  /** All that the user holds in any tenant. Whoever could take over the account must hold it too. */
  anywhere?(userId: string): Promise<readonly string[]>;
}

/** The permissions module provides it. Provide it yourself to keep roles elsewhere. */
export const Grants = defineContract<Grants>('core.grants');

/** Works out what a caller holds, the same way for requests, jobs and scripts. */
export class GrantResolver {
  readonly #grants: () => Grants;
  readonly #permissions: () => readonly Permission[];

  constructor(grants: () => Grants, permissions: () => readonly Permission[]) {
    this.#grants = grants;
    this.#permissions = permissions;
  }

  async of(user: User | undefined, tenant: Tenant | undefined): Promise<GrantSet> {
    if (!user) return NO_GRANTS;
    return user.isAdmin ? ALL_GRANTS : this.#grants().of(user.id, tenant?.id);
  }

  /** Cuts a caller down to what both the user holds and their token allows. */
  limitToToken(
    identity: Identity | undefined,
    grants: GrantSet,
  ): Pick<Caller, 'identity' | 'grants'> {
    const limits = identity?.limitedTo;
    if (!identity || !limits) return { identity, grants };
    const allowed = this.#permissions()
      .map(({ name }) => name)
      .filter((name) => covers(limits, name));
    const within = (held: readonly string[]) => allowed.filter((name) => covers(held, name));
    return {
      identity: { ...identity, user: { ...identity.user, isAdmin: false } },
      grants: { tenant: within(grants.tenant), platform: within(grants.platform) },
    };
  }
}
