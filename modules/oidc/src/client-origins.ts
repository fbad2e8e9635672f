import type { Cache, Caches, CorsOrigins, TenantStatus } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { Client } from './models/client.ts';

type Registrations = Map<string, { readonly tenantId: string }[]>;

/** The CORS origins of public clients. A client with a secret runs on a server, and needs none. */
export class ClientOrigins implements CorsOrigins {
  readonly #tenants: TenantStatus;
  readonly #cache: Cache<Registrations>;

  constructor({ caches, tenants }: { caches: Caches; tenants: TenantStatus }) {
    this.#tenants = tenants;
    // One cache entry for all origins, so that unknown ones cause no queries.
    this.#cache = caches.create('oidc.origins', loadRegistrations);
  }

  async allows(origin: string): Promise<boolean> {
    const registrations = await this.#cache.get('all');
    for (const { tenantId } of registrations.get(origin) ?? []) {
      if (await this.#tenants.isActive(tenantId)) return true;
    }
    return false;
  }

  forget(): Promise<void> {
    return this.#cache.forget();
  }
}

export const Origins = defineContract<ClientOrigins>('oidc.origins');

async function loadRegistrations(): Promise<Registrations> {
  const clients = await Client.query().acrossTenants().whereNull('secretHash');
  const registrations = clients.flatMap(({ tenantId, redirectUris }) =>
    redirectUris.map((uri) => ({ tenantId, origin: new URL(uri).origin })),
  );
  return Map.groupBy(registrations, ({ origin }) => origin);
}
