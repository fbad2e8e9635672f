import { createHash } from 'node:crypto';
import {
  type Cache,
  type Caches,
  type Defaults,
  type Flags,
  InvalidError,
  NotFoundError,
  type Registry,
  type Translator,
} from '@mortise/core';
import { defineContract, type Flag } from '@mortise/core/contracts';
import { currentTenantId, currentUserId } from '@mortise/db';
import type { Permissions } from '@mortise/permissions/contracts';
import {
  type FlagControl,
  type FlagOut,
  type OverrideInput,
  type OverrideKey,
  Target,
} from './contracts.ts';
import { Override } from './models/override.ts';

interface Dependencies {
  caches: Caches;
  defaults: Defaults;
  registry: Registry;
  translator: Translator;
  permissions?: Permissions;
}

export class FlagService implements Flags, FlagControl {
  readonly #uses: Dependencies;
  readonly #overrides: Cache<Override[]>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#overrides = uses.caches.create('feature-flags.overrides', (flag) =>
      Override.query().where({ flag }).orderBy('id'),
    );
  }

  async isOn(flag: Flag): Promise<boolean> {
    const { permissions, defaults } = this.#uses;
    const overrides = await this.#overrides.get(flag.key);
    if (overrides.length === 0) return defaults.isOn(flag);

    const userId = currentUserId();
    const tenantId = currentTenantId();
    const roleIds = userId && permissions ? await permissions.roleIdsOf(userId) : [];
    const callerIds = { user: [userId], role: roleIds, tenant: [tenantId], global: [''] };
    for (const target of Target.options) {
      const matching = overrides.filter(
        (override) => override.target === target && callerIds[target].includes(override.targetId),
      );
      if (matching.length === 0) continue;
      // Among a user's roles, the lowest percentage wins.
      const percentage = Math.min(...matching.map((override) => override.percentage));
      return bucketOf(flag.key, userId ?? tenantId) < percentage;
    }
    return defaults.isOn(flag);
  }

  list(): Promise<FlagOut[]> {
    const { registry, defaults, translator } = this.#uses;
    return Promise.all(
      registry.flags.map(async (flag) => ({
        key: flag.key,
        label: translator.t(flag.label),
        default: await defaults.isOn(flag),
        overrides: await Override.query().where({ flag: flag.key }).orderBy('id'),
      })),
    );
  }

  async set(flag: string, { percentage, ...key }: OverrideInput): Promise<void> {
    await Override.query()
      .insert({ ...this.#uniqueKeyOf(flag, key), percentage })
      .onConflict(['flag', 'target', 'targetId'])
      .merge();
    await this.#overrides.forget(flag);
  }

  async remove(flag: string, key: OverrideKey): Promise<void> {
    await Override.query().where(this.#uniqueKeyOf(flag, key)).delete();
    await this.#overrides.forget(flag);
  }

  async removeUser(userId: string): Promise<void> {
    const removed = await Override.query().where({ target: 'user', targetId: userId }).delete();
    if (removed > 0) await this.#overrides.forget();
  }

  #uniqueKeyOf(
    flag: string,
    { target, targetId }: OverrideKey,
  ): Pick<Override, 'flag' | 'target' | 'targetId'> {
    if (!this.#uses.registry.flags.some(({ key }) => key === flag))
      throw new NotFoundError('feature-flags.errors.notFound');
    if (target !== 'global' && !targetId)
      throw new InvalidError('core.validation.required', { field: 'targetId', code: 'invalid' });
    return { flag, target, targetId: target === 'global' ? '' : (targetId as string) };
  }
}

export const FlagStore = defineContract<FlagService>('feature-flags.store');

/** From 0 to 99, the same on every host, so that raising a percentage only adds users. */
function bucketOf(flag: string, subject = ''): number {
  return createHash('sha256').update(`${flag} ${subject}`).digest().readUInt32BE() % 100;
}
