import { type Config, DomainError, type Logger } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { currentDatabase, currentKnex, independently } from '@mortise/db';
import type { RateLimiterAbstract, RateLimiterRes } from 'rate-limiter-flexible';
import { z } from 'zod';
import type { Tuning } from './contracts.ts';
import { RedisConnection } from './redis-connection.ts';

const SCHEMA = 'rate_limiting';
const Variables = z.object({
  MORTISE_RATE_LIMIT_STORE: z
    .union([z.enum(['postgres', 'memory']), z.url({ protocol: /^rediss?$/ })])
    .default('postgres')
    .describe('postgres, memory or a URL such as redis://host:6379'),
});

// Outside the request's transaction, so that a request that is rolled back still counts.
const postgres = {
  query: ({ text, values }: { text: string; values: unknown[] }) =>
    independently(() => currentDatabase().query(text, values, SCHEMA)),
};

type Store = 'memory' | 'postgres' | RedisConnection;

/** Counts requests in fixed windows, in whichever store is configured. */
export class Counters implements AsyncDisposable {
  readonly #store: Store;
  readonly #limiters = new Map<string, Promise<RateLimiterAbstract>>();

  constructor({ config, logger }: { config: Config; logger: Logger }) {
    const store = config.read(Variables).MORTISE_RATE_LIMIT_STORE;
    this.#store =
      store === 'memory' || store === 'postgres' ? store : new RedisConnection(store, logger);
  }

  /** Returns the seconds to wait, or 0. While Redis is unavailable, PostgreSQL counts instead. */
  async count(policy: string, subject: string, tuning: Tuning): Promise<number> {
    const countIn = (store: Store) => this.#countIn(store, policy, subject, tuning);
    try {
      if (!(this.#store instanceof RedisConnection)) return await countIn(this.#store);
      return await countIn(this.#store).catch(() => countIn('postgres'));
    } catch (cause) {
      // Fail closed: a request that cannot be counted is refused.
      throw Object.assign(new DomainError(503, 'core.errors.unavailable'), { cause });
    }
  }

  /** Increments a counter, since a read-only replica or a full Redis still responds to a ping. */
  async check(): Promise<boolean> {
    if (!(this.#store instanceof RedisConnection)) return true;
    return this.#countIn(this.#store, 'health', 'check', { limit: 1, seconds: 1 }).then(
      () => true,
      () => false,
    );
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#store instanceof RedisConnection) await this.#store[Symbol.asyncDispose]();
  }

  async #countIn(store: Store, policy: string, subject: string, tuning: Tuning): Promise<number> {
    const redis = store instanceof RedisConnection ? store : undefined;
    const keyPrefix = `${policy}:${tuning.limit}:${tuning.seconds}`;
    const cacheKey = `${redis ? 'redis' : store} ${keyPrefix}`;
    const creating = this.#limiters.get(cacheKey) ?? createLimiter(store, keyPrefix, tuning);
    this.#limiters.set(cacheKey, creating);
    const limiter = await creating;
    try {
      const seconds = await consume(limiter, subject);
      redis?.reportSuccess();
      return seconds;
    } catch (error) {
      redis?.reportFailure(error);
      throw error;
    }
  }
}

export const RequestCounters = defineContract<Counters>('rate-limiting.counters');

/** Returns the seconds to wait, or 0. */
async function consume(limiter: RateLimiterAbstract, subject: string): Promise<number> {
  try {
    await limiter.consume(subject);
    return 0;
  } catch (rejection) {
    // The library rejects with an Error if the store fails, and with a result if over the limit.
    if (rejection instanceof Error) throw rejection;
    return Math.max(1, Math.ceil((rejection as RateLimiterRes).msBeforeNext / 1000));
  }
}

async function createLimiter(
  store: Store,
  keyPrefix: string,
  { limit, seconds }: Tuning,
): Promise<RateLimiterAbstract> {
  const { RateLimiterMemory, RateLimiterPostgres, RateLimiterRedis } = (
    await import('rate-limiter-flexible')
  ).default;
  const options = { keyPrefix, points: limit, duration: seconds };
  if (store === 'memory') return new RateLimiterMemory(options);
  if (store !== 'postgres')
    return new RateLimiterRedis({ ...options, storeClient: await store.client() });
  return new RateLimiterPostgres({
    ...options,
    schemaName: SCHEMA,
    tableName: 'custom_counter',
    tableCreated: true,
    clearExpiredByTimeout: false,
    storeClient: postgres,
    storeType: 'client',
  });
}

export async function pruneCounters(): Promise<void> {
  await currentKnex(SCHEMA)(`${SCHEMA}.custom_counter`).where('expire', '<', Date.now()).delete();
}
