import type { Socket } from 'node:net';
import type pg from 'pg';
import { processIdOf } from '../pg/internals.ts';
import { isDirect } from '../pg/prepared-statements.ts';
import { probe } from './probe.ts';

/** A connection in use that hears nothing for a whole interval is looked for at the server. */
const INTERVAL_MS = 3000;
const TIMEOUT_MS = 4000;

/**
 * Cuts the connections that the server does not know. After a quick failover, the new server
 * answers the watchdog at once, while those to the old one are never closed.
 */
export class OrphanDetector {
  readonly #url: string;
  readonly #clients: ReadonlySet<pg.Client>;
  /** Each connection in use, with the bytes that it had read at the last check. */
  readonly #inUse = new Map<pg.ClientBase, number | undefined>();
  readonly #timer = setInterval(() => this.#check(), INTERVAL_MS).unref();
  #isAsking = false;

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
    if (!this.#hasQuietConnection() || this.#isAsking) return;
    // One that opens later may be missing from the server's answer.
    const opened = [...this.#clients].filter((client) => processIdOf(client));
    this.#isAsking = true;
    const known = await processesAt(this.#url);
    this.#isAsking = false;
    if (!known) return;
    for (const client of opened)
      if (!known.includes(processIdOf(client))) client.connection.stream.destroy();
  }

  #hasQuietConnection(): boolean {
    let isQuiet = false;
    for (const [client, readBefore] of this.#inUse) {
      const { bytesRead } = (client as pg.Client).connection.stream as Socket;
      this.#inUse.set(client, bytesRead);
      isQuiet ||= bytesRead === readBefore;
    }
    return isQuiet;
  }
}

/** Nothing if the server cannot be asked, or if a pooler answers, whose process ids are made up. */
function processesAt(url: string): Promise<unknown[] | undefined> {
  return probe(url, TIMEOUT_MS, async (client) => {
    if (!(await isDirect(client))) return undefined;
    const { rows } = await client.query('select pid from pg_stat_activity');
    return rows.map(({ pid }) => pid);
  }).catch(() => undefined);
}
