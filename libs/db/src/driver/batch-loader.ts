import { setImmediate } from 'node:timers';
import pg from 'pg';
import type { Result, Step } from './pg/round-trip.ts';

const MAX_BATCH_SIZE = 32;

interface PendingRead {
  readonly steps: readonly Step[];
  resolve(result: Result): void;
  reject(error: unknown): void;
}

type Send = (steps: readonly Step[]) => Promise<Result[]>;

/** Sends the reads with the same SQL from one turn of the event loop in one round trip. */
export class BatchLoader {
  readonly #send: Send;
  readonly #waiting = new Map<string, PendingRead[]>();

  constructor(send: Send) {
    this.#send = send;
  }

  /** Exactly one of the `steps` needs a result. */
  load(text: string, steps: readonly Step[]): Promise<Result> {
    if (this.#waiting.size === 0) setImmediate(() => this.#sendWaiting());
    const reads = this.#waiting.get(text) ?? [];
    this.#waiting.set(text, reads);
    return new Promise((resolve, reject) => reads.push({ steps, resolve, reject }));
  }

  #sendWaiting(): void {
    for (const reads of this.#waiting.values())
      while (reads.length > 0) void this.#sendBatch(reads.splice(0, MAX_BATCH_SIZE));
    this.#waiting.clear();
  }

  async #sendBatch(batch: readonly PendingRead[]): Promise<void> {
    const steps: Step[] = [];
    for (const read of batch) steps.push(...read.steps);
    try {
      const results = await this.#send(steps);
      for (const [index, { resolve }] of batch.entries()) resolve(results[index] as Result);
    } catch (error) {
      // One caller's bad value must not fail the others.
      const isBadValue = error instanceof pg.DatabaseError && error.code?.startsWith('22');
      for (const read of batch) {
        if (isBadValue && batch.length > 1) void this.#sendBatch([read]);
        else read.reject(error);
      }
    }
  }
}
