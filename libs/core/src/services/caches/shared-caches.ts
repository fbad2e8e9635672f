import { afterCommit, currentKnex, type Database, independently } from '@mortise/db';
import { LRUCache } from 'lru-cache';
import type { Cache, Caches } from './cache.ts';

const POLL_MS = 400;
/** How long a host trusts its caches after its last successful poll. */
const LEASE_MS = 1900;
const PRUNE_MS = 600_000;
const MAX_ENTRIES = 20_000;

// Transactions commit out of order, so each poll reads again from the oldest one still open.
const POLL = `
  select pg_snapshot_xmin(pg_current_snapshot())::text as horizon, id::text, cache, key
  from (select) as always
  left join mortise.cache_invalidation on transaction_id >= ?::xid8`;

/**
 * In-memory caches, invalidated through a table that every host polls. Unlike LISTEN, that works
 * behind PgBouncer and misses nothing while a connection is down.
 */
export class SharedCaches implements Caches {
  readonly #database: Database;
  readonly #entries = new Map<string, LRUCache<string, Promise<unknown>>>();
  #horizon?: string;
  #seen = new Set<string>();
  #polledAt = Number.NEGATIVE_INFINITY;
  #prunedAt = performance.now();
  #timer?: NodeJS.Timeout;
  #stopped = false;

  constructor(database: Database) {
    this.#database = database;
  }

  create<Value>(name: string, load: (key: string) => PromiseLike<Value>): Cache<Value> {
    if (this.#entries.has(name)) throw new Error(`Two caches are named "${name}".`);
    const entries = new LRUCache<string, Promise<unknown>>({ max: MAX_ENTRIES });
    this.#entries.set(name, entries);
    // Outside the caller's transaction, so that nothing uncommitted is ever cached.
    const loadFresh = (key: string) => this.#database.run(() => independently(() => load(key)));
    return {
      get: (key) => {
        if (performance.now() - this.#polledAt > LEASE_MS) return loadFresh(key);
        const cached = entries.get(key);
        if (cached) return cached as Promise<Value>;
        const loading = loadFresh(key);
        entries.set(key, loading);
        loading.catch(() => entries.delete(key));
        return loading;
      },
      forget: async (key) => {
        await currentKnex()('mortise.cache_invalidation').insert({ cache: name, key: key ?? null });
        await afterCommit(() => this.#drop(name, key ?? null));
      },
    };
  }

  async start(): Promise<void> {
    // A failed poll lets the lease run out, and reads then go to the database and fail there.
    await this.#database.run(() => independently(() => this.#poll())).catch(() => {});
    if (!this.#stopped) this.#timer = setTimeout(() => this.start(), POLL_MS).unref();
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  async #poll(): Promise<void> {
    const startedAt = performance.now();
    const { rows } = await currentKnex().raw(POLL, [this.#horizon ?? null]);
    if (startedAt - this.#polledAt > PRUNE_MS / 2)
      for (const name of this.#entries.keys()) this.#drop(name, null);
    for (const { id, cache, key } of rows) if (!this.#seen.has(id)) this.#drop(cache, key);
    this.#seen = new Set(rows.map(({ id }: { id: string }) => id));
    this.#horizon = rows[0].horizon;
    this.#polledAt = startedAt;

    if (startedAt - this.#prunedAt < PRUNE_MS) return;
    this.#prunedAt = startedAt;
    await currentKnex().raw(
      `delete from mortise.cache_invalidation where created_at < now() - interval '1 hour'`,
    );
  }

  #drop(name: string, key: string | null): void {
    if (key === null) this.#entries.get(name)?.clear();
    else this.#entries.get(name)?.delete(key);
  }
}
