import { Readable } from 'node:stream';
import { DomainError, type Logger } from '@mortise/core';
import type { BlobStore, ByteRange } from '../contracts.ts';
import { IdleTimer } from './idle-timer.ts';

/** Short, since a refused upload waits for the delete. The sweep retries one that fails. */
const MAX_DELETE_MS = 5000;
/** The store works, but the content is gone. Retrying will not help. */
const MISSING = ['ENOENT', 'NoSuchKey', 'BlobNotFound'];

/** A store's client, which releases its connections and files when `signal` aborts. */
export interface StoreDriver {
  put(key: string, content: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void>;
  get(key: string, range: ByteRange | undefined, signal: AbortSignal): Promise<Readable>;
  delete(key: string, signal: AbortSignal): Promise<void>;
}

/**
 * Gives up on a store that makes no progress for `timeoutMs`, and reports its failures as 503.
 * Time spent waiting for whoever sends or reads the content does not count.
 */
export function boundedStore(
  load: () => Promise<StoreDriver>,
  timeoutMs: number,
  logger: Logger,
): BlobStore {
  return {
    async put(key, content) {
      const driver = await load();
      const timer = new IdleTimer(timeoutMs);
      let sourceFailure: { error: unknown } | undefined;
      async function* watched(): AsyncGenerator<Uint8Array> {
        try {
          timer.pause();
          for await (const chunk of content) {
            if (timer.signal.aborted) break;
            timer.restart();
            yield chunk;
            timer.pause();
          }
        } catch (error) {
          if (!timer.signal.aborted) sourceFailure = { error };
          throw error;
        } finally {
          timer.restart();
        }
        timer.signal.throwIfAborted();
      }
      try {
        await timer.limit(driver.put(key, watched(), timer.signal));
      } catch (error) {
        throw sourceFailure ? sourceFailure.error : unavailable(error);
      } finally {
        timer.stop();
      }
    },

    async get(key, range) {
      const driver = await load();
      const timer = new IdleTimer(timeoutMs);
      const opening = driver.get(key, range, timer.signal);
      try {
        return watchedDownload(await timer.limit(opening), timer, logger);
      } catch (error) {
        // Opening a file cannot be aborted, so close it if it opens late.
        opening.then((late) => late.destroy()).catch(() => {});
        const { code, name } = error as NodeJS.ErrnoException;
        throw MISSING.includes(code ?? name) ? error : unavailable(error);
      }
    },

    async delete(key) {
      const driver = await load();
      const timer = new IdleTimer(Math.min(timeoutMs, MAX_DELETE_MS));
      await timer.limit(driver.delete(key, timer.signal)).catch((error) => {
        throw unavailable(error);
      });
    },
  };
}

/** Not a generator, which would leave the source open if it were dropped before its first chunk. */
function watchedDownload(source: Readable, timer: IdleTimer, logger: Logger): Readable {
  // An error that comes between two reads is thrown by the next.
  const chunks = source.on('error', () => {})[Symbol.asyncIterator]();
  return new Readable({
    read() {
      timer.limit(chunks.next()).then(
        ({ done, value }) => this.push(done ? null : value),
        (err) => {
          if (this.destroyed) return;
          logger.error({ err }, 'The file store failed during a download');
          this.destroy(unavailable(err));
        },
      );
    },
    destroy(error, done) {
      timer.stop();
      source.destroy();
      done(error);
    },
  });
}

function unavailable(cause: unknown): DomainError {
  return Object.assign(new DomainError(503, 'core.errors.unavailable'), { cause });
}
