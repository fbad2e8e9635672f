import type pg from 'pg';
import { cancelOnAbort } from '../driver/cancel.ts';
import { mayBeOutdated, roundTrip, type Step } from '../driver/pg/round-trip.ts';
import { translateError } from '../driver/translate-error.ts';
import { DbError } from '../errors/errors.ts';
import type { Result } from './statement.ts';
import { withoutRepeats } from './tenant-query.ts';

const TRANSACTION_ABORTED = '25P02';
const MAX_POSTPONED = 200;

/**
 * One open transaction. A statement whose answer nobody needs, such as `begin`, waits and shares
 * the round trip of the next one.
 */
export class Transaction {
  readonly #client: pg.PoolClient;
  readonly #signal?: AbortSignal;
  #postponed: Step[] = [{ text: 'begin' }];
  #isUntouched = true;
  #underWay?: Promise<unknown>;

  constructor(client: pg.PoolClient, signal?: AbortSignal) {
    this.#client = client;
    this.#signal = signal;
  }

  /** Nothing has been sent yet, so the next round trip could be repeated from the start. */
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
    if (!this.#signal.aborted) this.#underWay = results;
    return results;
  }

  async commit(): Promise<void> {
    if ((await this.#finish('commit')).command === 'ROLLBACK') throw abortedError();
  }

  async rollback(): Promise<void> {
    this.#postponed = [];
    if (this.#isUntouched) return this.#client.release();
    if (!this.#signal?.aborted) return void (await this.#finish('rollback'));
    await this.#underWay?.catch(() => {});
    // Closing rolls back too, and a late request to cancel then meets nobody else's statement.
    this.#client.release(true);
  }

  async #send(own: readonly Step[]): Promise<Result[]> {
    const steps = withoutRepeats([...this.#postponed, ...own]);
    const canRepeat = this.#isUntouched;
    this.#postponed = [];
    this.#isUntouched = false;
    try {
      return await roundTrip(this.#client, steps);
    } catch (error) {
      if (!canRepeat || !mayBeOutdated(error)) throw error;
      await roundTrip(this.#client, [{ text: 'rollback' }]);
      return roundTrip(this.#client, steps);
    }
  }

  async #finish(text: string): Promise<Result> {
    try {
      const [result] = await this.#send([{ text, isKept: true, isAnswered: true }]);
      this.#client.release();
      return result as Result;
    } catch (error) {
      // Closing the connection rolls back whatever is left.
      this.#client.release(true);
      throw explain(error);
    }
  }
}

/** For the error of a round trip that ended a savepoint or a transaction. */
export function explain(error: unknown): unknown {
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
