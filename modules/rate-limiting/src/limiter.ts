import {
  type Cache,
  type Caches,
  NotFoundError,
  type RateLimiter,
  type Registry,
  type Translator,
} from '@mortise/core';
import { defineContract, type RateLimit } from '@mortise/core/contracts';
import { currentTenantId, currentUserId } from '@mortise/db';
import ipaddr from 'ipaddr.js';
import type { PolicyOut, RateLimits, Tuning } from './contracts.ts';
import type { Counters } from './counters.ts';
import { TunedPolicy } from './models/tuned-policy.ts';

interface Dependencies {
  caches: Caches;
  registry: Registry;
  translator: Translator;
}

export class LimiterService implements RateLimiter, RateLimits {
  readonly #uses: Dependencies;
  readonly #counters: Counters;
  readonly #tunings: Cache<TunedPolicy | undefined>;

  constructor(uses: Dependencies, counters: Counters) {
    this.#uses = uses;
    this.#counters = counters;
    this.#tunings = uses.caches.create('rate-limiting.tunings', (key) =>
      TunedPolicy.query().findOne({ key }),
    );
  }

  async consume(policy: RateLimit, address: string): Promise<number> {
    const subject = { address: undefined, user: currentUserId(), tenant: currentTenantId() }[
      policy.by
    ];
    return this.#counters.count(
      policy.key,
      subject ?? networkOf(address),
      (await this.#tunings.get(policy.key)) ?? policy,
    );
  }

  async list(): Promise<PolicyOut[]> {
    const { registry, translator } = this.#uses;
    const tunings = await TunedPolicy.query();
    return registry.rateLimits.map((policy) => {
      const tuned = tunings.find(({ key }) => key === policy.key);
      const { limit, seconds } = tuned ?? policy;
      return { ...policy, label: translator.t(policy.label), limit, seconds, isTuned: !!tuned };
    });
  }

  async tune(key: string, tuning: Tuning | null): Promise<void> {
    if (!this.#uses.registry.rateLimits.some((policy) => policy.key === key))
      throw new NotFoundError('rate-limiting.errors.notFound');
    if (tuning)
      await TunedPolicy.query()
        .insert({ key, ...tuning })
        .onConflict('key')
        .merge();
    else await TunedPolicy.query().where({ key }).delete();
    await this.#tunings.forget(key);
  }
}

export const Limiter = defineContract<LimiterService>('rate-limiting.limiter');

/** One IPv6 client has a whole /64 to pick addresses from. */
function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address.slice(0, 64);
  const parsed = ipaddr.process(address);
  return parsed.kind() === 'ipv4'
    ? parsed.toString()
    : Buffer.from(parsed.toByteArray().slice(0, 8)).toString('hex');
}
