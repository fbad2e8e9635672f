import { DatabaseUnavailableError } from '../errors/errors.ts';
import { cancelOnAbort } from './cancel.ts';
import type { Connections } from './connections.ts';
import type { Result } from './pg/round-trip.ts';
import { translateError } from './translate-error.ts';

/** Runs SQL as pg would, on the pool that is set aside for libraries. */
export async function runUnscoped(
  connections: Connections,
  text: string,
  values: readonly unknown[] | undefined,
  signal: AbortSignal | undefined,
): Promise<Result> {
  const client = await connections.acquire('unscoped');
  const run = () => client.query(text, values && [...values]);
  try {
    const result = await (signal ? cancelOnAbort(client, signal, run) : run());
    client.release(signal?.aborted);
    return result as Result;
  } catch (error) {
    // The text may have begun a transaction.
    client.release(true);
    const translated = translateError(error, text);
    throw translated instanceof DatabaseUnavailableError ? translated : error;
  }
}
