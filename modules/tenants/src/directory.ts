import type { Cache, Caches, Tenant as CurrentTenant, User } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type { TenantName } from './contracts.ts';
import { Hostname, Membership, Tenant } from './models/tenant.ts';

const MAX_LISTED = 500;

/** Caches the tenants, hostnames and memberships that every request looks up. */
export class TenantDirectory {
  readonly #tenants: Cache<Tenant | undefined>;
  readonly #hostnames: Cache<string | undefined>;
  readonly #memberships: Cache<string[]>;

  constructor(caches: Caches) {
    this.#tenants = caches.create('tenants.tenants', (slug) => Tenant.query().findOne({ slug }));
    this.#hostnames = caches.create(
      'tenants.hostnames',
      async (hostname) => (await Hostname.query().findOne({ hostname }))?.slug,
    );
    this.#memberships = caches.create('tenants.memberships', async (userId) => {
      const memberships = await Membership.query().acrossTenants().where({ userId }).orderBy('id');
      return memberships.map(({ tenantId }) => tenantId);
    });
  }

  slugForHostname(hostname: string): Promise<string | undefined> {
    return this.#hostnames.get(hostname.toLowerCase().replace(/\.$/, ''));
  }

  /** Slugs, oldest membership first. */
  membershipsOf(userId: string): Promise<string[]> {
    return this.#memberships.get(userId);
  }

  /** The tenant, if it is active and the user may enter it. */
  async findAccessible(slug: string, user: User): Promise<CurrentTenant | undefined> {
    if (!user.isAdmin && !(await this.membershipsOf(user.id)).includes(slug)) return undefined;
    return this.findActive(slug);
  }

  async findActive(slug: string): Promise<CurrentTenant | undefined> {
    const tenant = await this.#tenants.get(slug);
    return tenant?.active ? { id: tenant.slug, name: tenant.name } : undefined;
  }

  /** False for an unknown tenant, since a custom authenticator may name tenants of its own. */
  async isDeactivated(slug: string): Promise<boolean> {
    return (await this.#tenants.get(slug))?.active === false;
  }

  async listAccessible(user: User, search?: string): Promise<TenantName[]> {
    const query = Tenant.query()
      .where({ active: true })
      .search(search, ['name', 'slug'])
      .orderBy('name')
      .limit(MAX_LISTED);
    return user.isAdmin ? query : query.whereIn('slug', await this.membershipsOf(user.id));
  }

  async forgetTenant(slug: string): Promise<void> {
    await this.#tenants.forget(slug);
    await this.#hostnames.forget();
  }

  forgetMember(userId: string): Promise<void> {
    return this.#memberships.forget(userId);
  }

  async removeEverywhere(userId: string): Promise<void> {
    await Membership.query().acrossTenants().where({ userId }).delete();
    await this.forgetMember(userId);
  }
}

export const Directory = defineContract<TenantDirectory>('tenants.directory');
