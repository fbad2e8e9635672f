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

type Owner = readonly [tenantId: string, userId: string];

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
    this.#cache = uses.caches.create('settings.values', async (owner) => {
      const [tenantId, userId]: Owner = JSON.parse(owner);
      const rows = await withTenant(tenantId, () => StoredValue.query().where({ userId }));
      return new Map(rows.map((row) => [row.key, row]));
    });
  }

  async get<Value>(setting: Setting<Value>, from: Scope = setting.scope): Promise<Value> {
    for (const scope of SCOPES.slice(SCOPES.indexOf(from))) {
      const row = await this.stored(scope, setting.key);
      // A value that the definition no longer allows gives way to the next.
      const parsed =
        row && setting.schema.safeParse(row.sealed ? await this.#unseal(row) : row.value);
      if (parsed?.success) return parsed.data;
    }
    return this.#uses.defaults.get(setting);
  }

  async stored(scope: Scope, key: string): Promise<StoredValue | undefined> {
    const owner = ownerOf(scope);
    return owner && (await this.#cache.get(JSON.stringify(owner))).get(key);
  }

  /** Undefined removes the value. */
  async write(scope: Scope, { key, type }: Setting, value: unknown): Promise<void> {
    const owner = ownerOf(scope);
    if (!owner) throw new ForbiddenError('core.errors.tenantMissing');
    const [tenantId, userId] = owner;
    await withTenant(tenantId, async () => {
      if (value === undefined) return StoredValue.query().where({ key, userId }).delete();
      const content =
        type === 'secret'
          ? { value: null, sealed: await this.#uses.secrets.seal(key, value) }
          : { value, sealed: null };
      return StoredValue.query()
        .insert({ key, userId, ...content })
        .onConflict(['userId', 'key'])
        .merge();
    });
    await this.#cache.forget(JSON.stringify(owner));
  }

  async removeUser(userId: string): Promise<void> {
    await withTenant(PLATFORM, () => StoredValue.query().where({ userId }).delete());
  }

  async #unseal({ key, sealed }: StoredValue): Promise<unknown> {
    const value = await this.#uses.secrets.unseal(key, sealed as string);
    if (value !== undefined) return value;
    throw new Error(
      `The setting ${key} was stored under another MORTISE_SECRET. Put that one back, or enter the value again.`,
    );
  }
}

export const Store = defineContract<SettingStore>('settings.store');

function ownerOf(scope: Scope): Owner | undefined {
  const [tenantId, userId] = [currentTenantId(), currentUserId()];
  if (scope === 'application') return [PLATFORM, ''];
  if (scope === 'user') return userId ? [PLATFORM, userId] : undefined;
  return tenantId ? [tenantId, ''] : undefined;
}
