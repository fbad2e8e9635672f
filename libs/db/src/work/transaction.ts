import type pg from 'pg';
import { cancelOnAbort } from '../driver/cancel.ts';
import { mayBeOutdated, type Result, roundTrip, type Step } from '../driver/pg/round-trip.ts';
import { translateError } from '../driver/translate-error.ts';
import { DbError } from '../errors/errors.ts';

const TRANSACTION_ABORTED = '25P02';
const MAX_POSTPONED = 200;

/** One open transaction. Postponed statements, `begin` among them, go out with the next one. */
export class Transaction {
  readonly #client: pg.PoolClient;
  readonly #signal?: AbortSignal;
  #postponed: Step[] = [{ text: 'begin' }];
  #isUntouched = true;
  #inFlight?: Promise<unknown>;

  constructor(client: pg.PoolClient, signal?: AbortSignal) {
    this.#client = client;
    this.#signal = signal;
  }

  /** Nothing has been sent yet, so the next round trip can be retried from the start. */
  get isUntouched(): boolean {
    return this.#isUntouched;
  }

  async postpone(steps: readonly Step[]): Promise<void> {
    this.#postponed.push(...steps);
    if (this.#postponed.length >= MAX_POSTPONED) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.#postponed.length > 0) await this.send([]);
  }

  send(own: readonly Step[]): Promise<Result[]> {
    if (!this.#signal) return this.#send(own);
    const results = cancelOnAbort(this.#client, this.#signal, () => this.#send(own));
    if (!this.#signal.aborted) this.#inFlight = results;
    return results;
  }

  async commit(): Promise<void> {
    const { command } = await this.#finish('commit');
    if (command === 'ROLLBACK') throw abortedError();
  }

  async rollback(): Promise<void> {
    this.#postponed = [];
    if (this.#isUntouched) return this.#client.release();
    if (!this.#signal?.aborted) {
      await this.#finish('rollback');
      return;
    }
    await this.#inFlight?.catch(() => {});
    // Closing rolls back too, and a late request to cancel then cannot hit another unit's statement.
    this.#client.release(true);
  }

  async #send(own: readonly Step[]): Promise<Result[]> {
    const steps = [...this.#postponed, ...own];
    const canRetry = this.#isUntouched;
    this.#postponed = [];
    this.#isUntouched = false;
    try {
      return await roundTrip(this.#client, steps);
    } catch (error) {
      if (!canRetry || !mayBeOutdated(error)) throw error;
      await roundTrip(this.#client, [{ text: 'rollback' }]);
      return roundTrip(this.#client, steps);
    }
  }

  async #finish(text: string): Promise<Result> {
    try {
      const [result] = await this.#send([{ text, canPrepare: true, needsResult: true }]);
      this.#client.release();
      return result as Result;
    } catch (error) {
      // Closing the connection rolls back whatever is left.
      this.#client.release(true);
      throw translateCommitError(error);
    }
  }
}

/** For the error of a round trip that ended a savepoint or a transaction. */
export function translateCommitError(error: unknown): unknown {
  return (error as { code?: string }).code === TRANSACTION_ABORTED
    ? abortedError()
    : translateError(error, '');
}

function abortedError(): DbError {
  return new DbError(
    'transaction_aborted',
    'Nothing was saved: a statement failed and its error was caught. ' +
      'Put a statement that may fail inside savepoint(() => …).',
  );
}
