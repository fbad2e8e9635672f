import pg from 'pg';
import { DatabaseUnavailableError } from '../errors/errors.ts';
import { BatchLoader } from './batch-loader.ts';
import { cancelOnAbort } from './cancel.ts';
import { connectFailure } from './connecting/connect-failure.ts';
import { connectionOptions } from './connecting/connection-options.ts';
import { OrphanDetector } from './failover/orphan-detector.ts';
import { destroySoon } from './failover/probe.ts';
import { Watchdog } from './failover/watchdog.ts';
import { onceClosed, socketOf } from './pg/internals.ts';
import { PreparedStatements } from './pg/prepared-statements.ts';
import { mayBeOutdated, type Result, roundTrip, type Step } from './pg/round-trip.ts';
import { FULL_TEXT_SUPPORT, readTextSupport, type TextSupport } from './text-support.ts';
import { translateError } from './translate-error.ts';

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
  readonly #batchLoaders: BatchLoader[] = [];
  readonly #watchdog: Watchdog;
  readonly #orphanDetector: OrphanDetector;
  #textSupport?: TextSupport;

  constructor(url: string, size: number) {
    this.url = url;
    this.#size = size;
    this.#watchdog = new Watchdog(
      url,
      () => this.#pools.values().some((pool) => pool.ending || pool.totalCount > pool.idleCount),
      () => this.#destroyAll(),
    );
    this.#orphanDetector = new OrphanDetector(url, this.#clients);
  }

  async acquire(name: PoolName): Promise<pg.PoolClient> {
    try {
      if (this.#watchdog.isSilent) throw new Error('it does not respond.');
      return await this.#pool(name).connect();
    } catch (error) {
      throw connectFailure(error);
    }
  }

  /** An assumption until the first connection has opened. */
  get textSupport(): TextSupport {
    return this.#textSupport ?? FULL_TEXT_SUPPORT;
  }

  async loadTextSupport(): Promise<TextSupport> {
    if (!this.#textSupport) (await this.acquire(0)).release();
    return this.textSupport;
  }

  /** One round trip outside any unit's transaction, on a connection from the pool of `depth`. */
  async runAlone(depth: number, steps: readonly Step[], signal?: AbortSignal): Promise<Result[]> {
    signal?.throwIfAborted();
    const client = await this.acquire(depth);
    if (signal?.aborted) {
      // Nothing was sent, so the connection need not be closed.
      client.release();
      throw signal.reason;
    }
    const run = () =>
      roundTrip(client, steps).catch((error) =>
        mayBeOutdated(error) ? roundTrip(client, steps) : Promise.reject(error),
      );
    let broken = false;
    try {
      return await (signal ? cancelOnAbort(client, signal, run) : run());
    } catch (error) {
      broken = translateError(error, '') instanceof DatabaseUnavailableError;
      throw error;
    } finally {
      client.release(broken || signal?.aborted);
    }
  }

  batchLoader(depth: number): BatchLoader {
    this.#batchLoaders[depth] ??= new BatchLoader((steps) => this.runAlone(depth, steps));
    return this.#batchLoaders[depth];
  }

  async close(): Promise<void> {
    await Promise.all([...this.#pools.values()].map((pool) => pool.ending || pool.end()));
    this.#watchdog.stop();
    this.#orphanDetector.stop();
    // A silent server never confirms that a connection has closed.
    for (const client of this.#clients) destroySoon(client);
  }

  #destroyAll(): void {
    for (const client of this.#clients) socketOf(client).destroy();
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
      onConnect: (client) => this.#setUp(client as pg.PoolClient, isScoped),
    });
    // Without a listener, a broken idle connection would crash the process.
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
        onceClosed(this, () => clients.delete(this));
      }
    };
  }

  async #setUp(client: pg.PoolClient, isScoped: boolean): Promise<void> {
    socketOf(client).on('data', () => this.#watchdog.recordActivity());
    if (!isScoped) return;
    await PreparedStatements.enableIfDirect(client);
    this.#textSupport ??= await readTextSupport(client);
  }
}
