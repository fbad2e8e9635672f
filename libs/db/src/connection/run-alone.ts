import { DatabaseUnavailableError } from '../errors.ts';
import type { Connections } from './connections.ts';
import { isOutdated } from './prepared-statements.ts';
import { roundTrip, type Step } from './round-trip.ts';
import type { Result } from './statement.ts';
import { translateError } from './translate-error.ts';

/** One round trip outside any unit's transaction, on a connection from the pool of `depth`. */
export async function runAlone(
  connections: Connections,
  depth: number,
  steps: readonly Step[],
): Promise<Result[]> {
  const client = await connections.acquire(depth);
  let broken = false;
  try {
    return await roundTrip(client, steps).catch((error) =>
      isOutdated(error) ? roundTrip(client, steps) : Promise.reject(error),
    );
  } catch (error) {
    broken = translateError(error, '') instanceof DatabaseUnavailableError;
    throw error;
  } finally {
    client.release(broken);
  }
}
