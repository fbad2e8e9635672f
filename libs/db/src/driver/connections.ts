import pg from 'pg';
import { Lookups } from './batch-loader.ts';
import { connectFailure } from './connecting/connect-failure.ts';
import { connectionOptions } from './connecting/connection-options.ts';
import { OrphanDetector } from './failover/orphan-detector.ts';
import { cutSoon } from './failover/probe.ts';
import { Watchdog } from './failover/watchdog.ts';
import { PreparedStatements } from './pg/prepared-statements.ts';
import { FULL_TEXT_SUPPORT, readTextSupport, type TextSupport } from './text-support.ts';

const RESERVE_SIZE = 2;
const UNSCOPED_SIZE = 3;
const ACQUIRE_TIMEOUT_MS = 10_000;

/** A level of nesting, or the pool for libraries that run their own SQL. */
type PoolName = number | 'unscoped';

/**
 * The connections to one database. Independent work has a small pool for each level of nesting,
 * so it never waits for a connection that its own caller holds.
 */
export class Connections {
  readonly url: string;
  readonly #size: number;
  readonly #pools = new Map<PoolName, pg.Pool>();
  readonly #clients = new Set<pg.Client>();
  readonly #lookups: Lookups[] = [];
  readonly #watchdog: Watchdog;
  readonly #orphanDetector: OrphanDetector;
  #textSupport?: TextSupport;

  constructor(url: string, size: number) {
    this.url = url;
    this.#size = size;
    this.#watchdog = new Watchdog(
      url,
      () => this.#pools.values().some((pool) => pool.ending || pool.totalCount > pool.idleCount),
      () => this.#cutAll(),
    );
    this.#orphanDetector = new OrphanDetector(url, this.#clients);
  }

  async acquire(name: PoolName): Promise<pg.PoolClient> {
    try {
      if (this.#watchdog.isSilent) throw new Error('it does not answer.');
      return await this.#pool(name).connect();
    } catch (error) {
      throw connectFailure(error);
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
    this.#orphanDetector.stop();
    // A silent server never answers a goodbye.
    for (const client of this.#clients) cutSoon(client);
  }

  #cutAll(): void {
    for (const client of this.#clients) client.connection.stream.destroy();
  }

  #pool(name: PoolName): pg.Pool {
    const existing = this.#pools.get(name);
    if (existing) return existing;
    const isScoped = name !== 'unscoped';
    const nestedSize = isScoped ? RESERVE_SIZE : UNSCOPED_SIZE;
    const pool = new pg.Pool({
      Client: this.#watchedClient(),
      max: name === 0 ? this.#size : nestedSize,
      connectionTimeoutMillis: ACQUIRE_TIMEOUT_MS,
      onConnect: (client) => this.#adopt(client as pg.PoolClient, isScoped),
    });
    // A broken connection fails its next query and leaves the pool; unheard, it ends the process.
    pool.on('error', () => {});
    this.#orphanDetector.watch(pool);
    this.#pools.set(name, pool);
    return pool;
  }

  /** Reads the URL for each connection, so that renewed certificate files need no restart. */
  #watchedClient(): typeof pg.Client {
    const { url } = this;
    const clients = this.#clients;
    return class extends pg.Client {
      constructor() {
        // The pool has its own timer for a new connection.
        super({ ...connectionOptions(url), connectionTimeoutMillis: 0 });
        clients.add(this);
        this.on('error', () => {});
        this.connection.once('end', () => clients.delete(this));
      }
    };
  }

  async #adopt(client: pg.PoolClient, isScoped: boolean): Promise<void> {
    client.connection.stream.on('data', () => this.#watchdog.heard());
    if (!isScoped) return;
    await PreparedStatements.enableIfDirect(client);
    this.#textSupport ??= await readTextSupport(client);
  }
}
