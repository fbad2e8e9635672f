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
  counters: Counters;
  registry: Registry;
  translator: Translator;
}

export class LimiterService implements RateLimiter, RateLimits {
  readonly #uses: Dependencies;
  readonly #tunings: Cache<TunedPolicy | undefined>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#tunings = uses.caches.create('rate-limiting.tunings', (key) =>
      TunedPolicy.query().findOne({ key }),
    );
  }

  async consume(policy: RateLimit, ipAddress: string): Promise<number> {
    const subject = subjectOf(policy, ipAddress);
    const tuning = (await this.#tunings.get(policy.key)) ?? policy;
    return this.#uses.counters.count(policy.key, subject, tuning);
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
    if (tuning) {
      await TunedPolicy.query()
        .insert({ key, ...tuning })
        .onConflict('key')
        .merge();
    } else {
      await TunedPolicy.query().where({ key }).delete();
    }
    await this.#tunings.forget(key);
  }
}

export const Limiter = defineContract<LimiterService>('rate-limiting.limiter');

/** Whom a request counts against. Without a user or a tenant, that is its IP address. */
function subjectOf({ by }: RateLimit, ipAddress: string): string {
  if (by === 'user') return currentUserId() ?? networkOf(ipAddress);
  if (by === 'tenant') return currentTenantId() ?? networkOf(ipAddress);
  return networkOf(ipAddress);
}

/** An IPv6 client can use any IP address in its /64 network, so the network is what counts. */
function networkOf(ipAddress: string): string {
  if (!ipaddr.isValid(ipAddress)) return ipAddress.slice(0, 64);
  const parsed = ipaddr.process(ipAddress);
  return parsed.kind() === 'ipv4'
    ? parsed.toString()
    : Buffer.from(parsed.toByteArray().slice(0, 8)).toString('hex');
}
