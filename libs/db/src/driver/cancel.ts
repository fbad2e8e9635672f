import type pg from 'pg';
import { sendCancelRequest, socketOf } from './pg/internals.ts';

/** A request that arrives between two statements of a round trip is lost, so it is repeated. */
const REPEAT_MS = 500;
const MAX_REQUESTS = 4;

/**
 * Asks the server to cancel what `client` runs if `signal` aborts during `work`. A request may arrive
 * late, so after an abort the caller must close the connection instead of using it again.
 */
export async function cancelOnAbort<T>(
  client: pg.PoolClient,
  signal: AbortSignal,
  work: () => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  let timer: NodeJS.Timeout | undefined;
  let requests = 0;
  const cancel = () => {
    if (requests === MAX_REQUESTS) {
      socketOf(client).destroy();
      return;
    }
    requests++;
    sendCancelRequest(client);
    timer = setTimeout(cancel, REPEAT_MS);
  };
  signal.addEventListener('abort', cancel);
  try {
    return await work();
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', cancel);
  }
}
