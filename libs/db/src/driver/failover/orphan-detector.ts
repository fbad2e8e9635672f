import type pg from 'pg';
import { isDirect, processIdOf, socketOf } from '../pg/internals.ts';
import { probe } from './probe.ts';

/** A connection in use that receives nothing for a whole interval is looked up on the server. */
const INTERVAL_MS = 3000;
const TIMEOUT_MS = 4000;

/**
 * Destroys the connections that the server does not know. After a quick failover, the new server
 * responds to the watchdog at once, while the connections to the old one are never closed.
 */
export class OrphanDetector {
  readonly #url: string;
  readonly #clients: ReadonlySet<pg.Client>;
  /** Each connection in use, with the bytes that it had read at the last check. */
  readonly #inUse = new Map<pg.ClientBase, number | undefined>();
  readonly #timer = setInterval(() => this.#check(), INTERVAL_MS).unref();
  #isProbing = false;

  constructor(url: string, clients: ReadonlySet<pg.Client>) {
    this.#url = url;
    this.#clients = clients;
  }

  watch(pool: pg.Pool): void {
    pool.on('acquire', (client) => this.#inUse.set(client, undefined));
    pool.on('release', (_error, client) => this.#inUse.delete(client));
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #check(): Promise<void> {
    if (!this.#hasQuietConnection() || this.#isProbing) return;
    // One that opens later may be missing from the server's list.
    const opened = [...this.#clients].filter((client) => processIdOf(client));
    this.#isProbing = true;
    const known = await processIdsAt(this.#url);
    this.#isProbing = false;
    if (!known) return;
    for (const client of opened)
      if (!known.includes(processIdOf(client))) socketOf(client).destroy();
  }

  #hasQuietConnection(): boolean {
    let isQuiet = false;
    for (const [client, readBefore] of this.#inUse) {
      const { bytesRead } = socketOf(client);
      this.#inUse.set(client, bytesRead);
      isQuiet ||= bytesRead === readBefore;
    }
    return isQuiet;
  }
}

/** Undefined if the server cannot be reached, or behind a pooler, whose process ids are fake. */
function processIdsAt(url: string): Promise<unknown[] | undefined> {
  return probe(url, TIMEOUT_MS, async (client) => {
    if (!(await isDirect(client))) return undefined;
    const { rows } = await client.query('select pid from pg_stat_activity');
    return rows.map(({ pid }) => pid);
  }).catch(() => undefined);
}
