import { type Config, DomainError, type Logger } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { currentDatabase, currentKnex, independently } from '@mortise/db';
import type { RateLimiterAbstract } from 'rate-limiter-flexible';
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

// Apart from the request, whose failure must still count.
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

  /** The seconds to wait, or 0. While Redis is away, PostgreSQL counts in its place. */
  async count(policy: string, subject: string, tuning: Tuning): Promise<number> {
    const store = this.#store;
    const countIn = (each: Store) => this.#countIn(each, policy, subject, tuning);
    const counting =
      store instanceof RedisConnection
        ? countIn(store).catch(() => countIn('postgres'))
        : countIn(store);
    return counting.catch((cause) => {
      // Without any store, a limit stays closed.
      throw Object.assign(new DomainError(503, 'core.errors.unavailable'), { cause });
    });
  }

  /** Counts for real, since a replica or a full Redis still answers a ping. */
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
    const name = `${redis ? 'redis' : store} ${keyPrefix}`;
    const limiter = this.#limiters.get(name) ?? createLimiter(store, keyPrefix, tuning);
    this.#limiters.set(name, limiter);
    const seconds = await (await limiter).consume(subject).then(
      () => 0,
      (refusal) => {
        if (!(refusal instanceof Error)) return Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
        redis?.failed(refusal);
        throw refusal;
      },
    );
    redis?.answered();
    return seconds;
  }
}

export const RequestCounters = defineContract<Counters>('rate-limiting.counters');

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
