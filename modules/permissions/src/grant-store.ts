import type { Cache, Caches, GrantSet, Grants } from '@mortise/core';
import { defineContract, PLATFORM } from '@mortise/core/contracts';
import { acrossTenants } from '@mortise/db';
import { Assignment, DirectGrant, Role } from './models/role.ts';

interface Source {
  readonly tenantId: string;
  readonly roleId?: string;
  readonly permissions: readonly string[];
}

/** Caches each user's grants, in all tenants. */
export class GrantStore implements Grants {
  readonly #cache: Cache<Source[]>;

  constructor(caches: Caches) {
    this.#cache = caches.create('permissions.grants', (userId) =>
      acrossTenants(async () => {
        const roles = await Role.query().whereIn(
          'id',
          Assignment.query().select('roleId').where({ userId }),
        );
        const direct = await DirectGrant.query().where({ userId });
        return [
          ...roles.map(({ id, tenantId, permissions }) => ({ roleId: id, tenantId, permissions })),
          ...direct,
        ];
      }),
    );
  }

  async of(userId: string, tenantId: string | undefined): Promise<GrantSet> {
    const sources = await this.#cache.get(userId);
    const within = (id: string | undefined) => {
      const grants: string[] = [];
      for (const source of sources) if (source.tenantId === id) grants.push(...source.permissions);
      return grants;
    };
    return { tenant: within(tenantId), platform: within(PLATFORM) };
  }

  async anywhere(userId: string): Promise<string[]> {
    return [...new Set((await this.#cache.get(userId)).flatMap(({ permissions }) => permissions))];
  }

  async roleIdsOf(userId: string, tenantId: string | undefined): Promise<string[]> {
    const sources = await this.#cache.get(userId);
    return sources
      .filter((source) => source.tenantId === tenantId || source.tenantId === PLATFORM)
      .flatMap(({ roleId }) => roleId ?? []);
  }

  /** Invalidates one user's cached grants, or without a user everyone's. */
  forget(userId?: string): Promise<void> {
    return this.#cache.forget(userId);
  }

  /** Bypasses the cache. Sorted, so that two callers lock them in the same order. */
  async tenantsOf(userId: string): Promise<string[]> {
    const assignments = await Assignment.query().acrossTenants().where({ userId });
    const direct = await DirectGrant.query().acrossTenants().where({ userId });
    return [...new Set([...assignments, ...direct].map(({ tenantId }) => tenantId))].sort();
  }

  /** Removes the user's roles and direct grants in the tenant in scope. */
  async remove(userId: string): Promise<void> {
    await Assignment.query().where({ userId }).delete();
    await DirectGrant.query().where({ userId }).delete();
    await this.forget(userId);
  }
}

export const StoredGrants = defineContract<GrantStore>('permissions.store');
