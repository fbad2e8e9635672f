import { once } from 'node:events';
import type { Logger } from '@mortise/core';
import { SetupError } from '@mortise/core/tooling';
import type { Redis } from 'ioredis';

const TIMEOUT_MS = 2000;

/** A connection that fails fast while Redis is unavailable, and reconnects by itself. */
export class RedisConnection implements AsyncDisposable {
  readonly #url: string;
  readonly #logger: Logger;
  #client?: Promise<Redis>;
  #isDown = false;

  constructor(url: string, logger: Logger) {
    this.#url = url;
    this.#logger = logger;
    try {
      import.meta.resolve('ioredis');
    } catch {
      throw new SetupError(
        'MORTISE_RATE_LIMIT_STORE names Redis, but its client is not installed. Run:\n' +
          '  npm install ioredis --workspace apps/host',
      );
    }
  }

  client(): Promise<Redis> {
    this.#client ??= this.#connect();
    return this.#client;
  }

  /** Logs an outage once, and not for each request. */
  reportFailure(err: unknown): void {
    // Not the whole error, which contains the password if authentication failed.
    const cause = (err as Error).message || (err as NodeJS.ErrnoException).code;
    if (!this.#isDown)
      this.#logger.warn(
        { cause },
        'Redis is unavailable, so rate limits are counted in PostgreSQL',
      );
    this.#isDown = true;
  }

  reportSuccess(): void {
    if (this.#isDown) this.#logger.info('Redis is back');
    this.#isDown = false;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    (await this.#client)?.disconnect();
  }

  async #connect(): Promise<Redis> {
    const { Redis } = await import('ioredis');
    const client = new Redis(this.#url, {
      connectTimeout: TIMEOUT_MS,
      commandTimeout: TIMEOUT_MS,
      // Without it, an unresponsive connection would stay open.
      socketTimeout: TIMEOUT_MS,
      retryStrategy: (attempt) => Math.min(attempt * 100, TIMEOUT_MS),
      // After a failover, the old primary stays connected as a replica.
      reconnectOnError: ({ message }) => message.includes('READONLY'),
      // A request that has been counted elsewhere must not be counted again later.
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
    });
    client.on('error', (err) => this.reportFailure(err));
    await once(client, 'ready', { signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(() => {});
    return client;
  }
}
