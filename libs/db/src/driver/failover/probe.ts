import pg from 'pg';
import { connectionOptions } from '../connecting/connection-options.ts';
import { socketOf } from '../pg/internals.ts';

const CLOSE_TIMEOUT_MS = 1000;

/** Asks the server on a connection of its own. Connecting and each query have `timeoutMs`. */
export async function probe<T>(
  url: string,
  timeoutMs: number,
  ask: (client: pg.Client) => T | Promise<T>,
): Promise<T> {
  const client = new pg.Client({
    ...connectionOptions(url),
    connectionTimeoutMillis: timeoutMs,
    query_timeout: timeoutMs,
  });
  try {
    await client.on('error', () => {}).connect();
    return await ask(client);
  } finally {
    client.end().catch(() => {});
    destroySoon(client);
  }
}

/** For a connection that is closing, in case the server never confirms it. */
export function destroySoon(client: pg.Client): void {
  setTimeout(() => socketOf(client).destroy(), CLOSE_TIMEOUT_MS).unref();
}
