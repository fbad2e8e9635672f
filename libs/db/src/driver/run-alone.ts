import { DatabaseUnavailableError } from '../errors/errors.ts';
import type { Result } from '../work/statement.ts';
import { cancelOnAbort } from './cancel.ts';
import type { Connections } from './connections.ts';
import { mayBeOutdated, roundTrip, type Step } from './pg/round-trip.ts';
import { translateError } from './translate-error.ts';

/** One round trip outside any unit's transaction, on a connection from the pool of `depth`. */
export async function runAlone(
  connections: Connections,
  depth: number,
  steps: readonly Step[],
  signal?: AbortSignal,
): Promise<Result[]> {
  signal?.throwIfAborted();
  const client = await connections.acquire(depth);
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
