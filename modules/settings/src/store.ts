import {
  type Cache,
  type Caches,
  type Defaults,
  ForbiddenError,
  type Secrets,
  type Settings,
} from '@mortise/core';
import { defineContract, PLATFORM, type Setting } from '@mortise/core/contracts';
import { currentTenantId, currentUserId, withTenant } from '@mortise/db';
import type { Scope } from './contracts.ts';
import { StoredValue } from './models/stored-value.ts';

/** From the narrowest to the widest. */
export const SCOPES: readonly Scope[] = ['user', 'tenant', 'application'];

interface Owner {
  readonly tenantId: string;
  /** Empty for the values of a tenant or of the application. */
  readonly userId: string;
}

interface Dependencies {
  caches: Caches;
  defaults: Defaults;
  secrets: Secrets;
}

export class SettingStore implements Settings {
  readonly #uses: Dependencies;
  readonly #cache: Cache<Map<string, StoredValue>>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#cache = uses.caches.create('settings.values', async (cacheKey) => {
      const { tenantId, userId } = fromCacheKey(cacheKey);
      const rows = await withTenant(tenantId, () => StoredValue.query().where({ userId }));
      return new Map(rows.map((row) => [row.key, row]));
    });
  }

  async get<Value>(setting: Setting<Value>, from: Scope = setting.scope): Promise<Value> {
    for (const scope of SCOPES.slice(SCOPES.indexOf(from))) {
      const row = await this.stored(scope, setting.key);
      if (!row) continue;
      // A value that the definition no longer allows is skipped.
      const parsed = setting.schema.safeParse(row.sealed ? await this.#decrypt(row) : row.value);
      if (parsed.success) return parsed.data;
    }
    return this.#uses.defaults.get(setting);
  }

  async stored(scope: Scope, key: string): Promise<StoredValue | undefined> {
    const owner = ownerOf(scope);
    if (!owner) return undefined;
    const values = await this.#cache.get(toCacheKey(owner));
    return values.get(key);
  }

  async write(scope: Scope, { key, type }: Setting, value: unknown): Promise<void> {
    const owner = requireOwner(scope);
    const content =
      type === 'secret'
        ? { value: null, sealed: await this.#uses.secrets.seal(key, value) }
        : { value, sealed: null };
    await withTenant(owner.tenantId, () =>
      StoredValue.query()
        .insert({ key, userId: owner.userId, ...content })
        .onConflict(['userId', 'key'])
        .merge(),
    );
    await this.#cache.forget(toCacheKey(owner));
  }

  async remove(scope: Scope, { key }: Setting): Promise<void> {
    const owner = requireOwner(scope);
    await withTenant(owner.tenantId, () =>
      StoredValue.query().where({ key, userId: owner.userId }).delete(),
    );
    await this.#cache.forget(toCacheKey(owner));
  }

  async removeUser(userId: string): Promise<void> {
    await withTenant(PLATFORM, () => StoredValue.query().where({ userId }).delete());
  }

  async #decrypt({ key, sealed }: StoredValue): Promise<unknown> {
    const value = await this.#uses.secrets.unseal(key, sealed as string);
    if (value !== undefined) return value;
    throw new Error(
      `The setting ${key} was stored under another MORTISE_SECRET. Put that one back, or enter the value again.`,
    );
  }
}

export const Store = defineContract<SettingStore>('settings.store');

function ownerOf(scope: Scope): Owner | undefined {
  if (scope === 'application') return { tenantId: PLATFORM, userId: '' };
  if (scope === 'user') {
    const userId = currentUserId();
    return userId ? { tenantId: PLATFORM, userId } : undefined;
  }
  const tenantId = currentTenantId();
  return tenantId ? { tenantId, userId: '' } : undefined;
}

function requireOwner(scope: Scope): Owner {
  const owner = ownerOf(scope);
  if (!owner) throw new ForbiddenError('core.errors.tenantMissing');
  return owner;
}

function toCacheKey({ tenantId, userId }: Owner): string {
  return JSON.stringify([tenantId, userId]);
}

function fromCacheKey(cacheKey: string): Owner {
  const [tenantId, userId] = JSON.parse(cacheKey);
  return { tenantId, userId };
}
