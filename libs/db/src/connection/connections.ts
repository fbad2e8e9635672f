import pg from 'pg';
import { DatabaseUnavailableError } from '../errors.ts';
import { FULL_TEXT_SUPPORT, readTextSupport, type TextSupport } from '../text/text-support.ts';
import { Lookups } from './lookups.ts';
import { PreparedStatements } from './prepared-statements.ts';
import { Watchdog } from './watchdog.ts';

const RESERVE_SIZE = 2;
const ACQUIRE_TIMEOUT_MS = 10_000;

/**
 * The connections to one database. Independent work has a small pool for each level of nesting,
 * so it never waits for a connection that its own caller holds.
 */
export class Connections {
  readonly url: string;
  readonly #size: number;
  readonly #pools = new Map<number, pg.Pool>();
  readonly #clients = new Set<pg.PoolClient>();
  readonly #lookups: Lookups[] = [];
  readonly #watchdog: Watchdog;
  #textSupport?: TextSupport;

  constructor(url: string, size: number) {
    this.url = url;
    this.#size = size;
    this.#watchdog = new Watchdog(
      url,
      () => this.#pools.values().some((pool) => pool.totalCount > pool.idleCount),
      () => this.#cutAll(),
    );
  }

  async acquire(depth: number): Promise<pg.PoolClient> {
    try {
      if (this.#watchdog.isSilent) throw new Error('it does not answer.');
      return await this.#pool(depth).connect();
    } catch (error) {
      throw new DatabaseUnavailableError(error as Error);
    }
  }

  /** The truth once there has been a connection. */
  get textSupport(): TextSupport {
    return this.#textSupport ?? FULL_TEXT_SUPPORT;
  }

  async learnTextSupport(): Promise<TextSupport> {
    if (!this.#textSupport) (await this.acquire(0)).release();
    return this.textSupport;
  }

  lookups(depth: number): Lookups {
    this.#lookups[depth] ??= new Lookups(this, depth);
    return this.#lookups[depth];
  }

  async close(): Promise<void> {
    await Promise.all([...this.#pools.values()].map((pool) => pool.ending || pool.end()));
    this.#watchdog.stop();
  }

  #cutAll(): void {
    for (const client of this.#clients) client.connection.stream.destroy();
  }

  #pool(depth: number): pg.Pool {
    const existing = this.#pools.get(depth);
    if (existing) return existing;
    const pool = new pg.Pool({
      connectionString: this.url,
      max: depth === 0 ? this.#size : RESERVE_SIZE,
      connectionTimeoutMillis: ACQUIRE_TIMEOUT_MS,
      keepAlive: true,
      onConnect: (client) => this.#adopt(client as pg.PoolClient),
    });
    // A broken connection fails its next query and leaves the pool; unheard, it ends the process.
    pool.on('error', () => {});
    this.#pools.set(depth, pool);
    return pool;
  }

  async #adopt(client: pg.PoolClient): Promise<void> {
    this.#clients.add(client);
    client.on('error', () => {}).once('end', () => this.#clients.delete(client));
    client.connection.stream.on('data', () => this.#watchdog.heard());
    await PreparedStatements.enableIfDirect(client);
    this.#textSupport ??= await readTextSupport(client);
  }
}
