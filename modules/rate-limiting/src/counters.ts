import { type Config, DomainError } from '@mortise/core';
import { currentDatabase, currentKnex, independently } from '@mortise/db';
import type { Redis } from 'ioredis';
import type { RateLimiterAbstract } from 'rate-limiter-flexible';
import { z } from 'zod';
import type { Tuning } from './contracts.ts';

const SCHEMA = 'rate_limiting';
const Variables = z.object({
  MORTISE_RATE_LIMIT_STORE: z
    .union([z.enum(['postgres', 'memory']), z.url({ protocol: /^rediss?$/ })])
    .default('postgres')
    .describe('postgres, memory or an address such as redis://host:6379'),
});

// Apart from the request, whose failure must still count.
const postgres = {
  query: ({ text, values }: { text: string; values: unknown[] }) =>
    independently(() => currentDatabase().query(text, values, SCHEMA)),
};

/** Counts requests in fixed windows, in whichever store is configured. */
export class Counters implements AsyncDisposable {
  readonly #store: string;
  readonly #limiters = new Map<string, Promise<RateLimiterAbstract>>();
  #redis?: Promise<Redis>;

  constructor(config: Config) {
    this.#store = config.read(Variables).MORTISE_RATE_LIMIT_STORE;
  }

  /** The seconds to wait, or 0. */
  async count(policy: string, subject: string, tuning: Tuning): Promise<number> {
    const name = `${policy}:${tuning.limit}:${tuning.seconds}`;
    const limiter = this.#limiters.get(name) ?? this.#create(name, tuning);
    this.#limiters.set(name, limiter);
    return (await limiter).consume(subject).then(
      () => 0,
      (refusal) => {
        // Without its store, a limit stays closed.
        if (refusal instanceof Error)
          throw Object.assign(new DomainError(503, 'core.errors.unavailable'), { cause: refusal });
        return Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      },
    );
  }

  async [Symbol.asyncDispose](): Promise<void> {
    (await this.#redis)?.disconnect();
  }

  async #create(keyPrefix: string, { limit, seconds }: Tuning): Promise<RateLimiterAbstract> {
    const { RateLimiterMemory, RateLimiterPostgres, RateLimiterRedis } = (
      await import('rate-limiter-flexible')
    ).default;
    const options = { keyPrefix, points: limit, duration: seconds };
    if (this.#store === 'memory') return new RateLimiterMemory(options);
    if (this.#store === 'postgres') {
      const table = {
        schemaName: SCHEMA,
        tableName: 'custom_counter',
        tableCreated: true,
        clearExpiredByTimeout: false,
      };
      return new RateLimiterPostgres({
        ...options,
        ...table,
        storeClient: postgres,
        storeType: 'client',
      });
    }
    this.#redis ??= import('ioredis').then(({ Redis }) =>
      new Redis(this.#store, { maxRetriesPerRequest: 1, commandTimeout: 2000 }).on(
        'error',
        () => {},
      ),
    );
    return new RateLimiterRedis({ ...options, storeClient: await this.#redis });
  }
}

export async function pruneCounters(): Promise<void> {
  await currentKnex(SCHEMA)(`${SCHEMA}.custom_counter`).where('expire', '<', Date.now()).delete();
}
