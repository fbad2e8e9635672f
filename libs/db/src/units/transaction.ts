import type pg from 'pg';
import { isOutdated } from '../connection/prepared-statements.ts';
import { roundTrip, type Step } from '../connection/round-trip.ts';
import type { Result } from '../connection/statement.ts';
import { withoutRepeats } from '../connection/tenant-query.ts';
import { translateError } from '../connection/translate-error.ts';
import { DbError } from '../errors.ts';

const TRANSACTION_ABORTED = '25P02';
const MAX_POSTPONED = 200;

/**
 * One open transaction. A statement whose answer nobody needs, such as `begin`, waits and shares
 * the round trip of the next one.
 */
export class Transaction {
  readonly #client: pg.PoolClient;
  #postponed: Step[] = [{ text: 'begin' }];
  #isUntouched = true;

  constructor(client: pg.PoolClient) {
    this.#client = client;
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

  async send(own: readonly Step[]): Promise<Result[]> {
    const [steps, canRepeat] = [withoutRepeats([...this.#postponed, ...own]), this.#isUntouched];
    this.#postponed = [];
    this.#isUntouched = false;
    try {
      return await roundTrip(this.#client, steps);
    } catch (error) {
      if (!canRepeat || !isOutdated(error)) throw error;
      await roundTrip(this.#client, [{ text: 'rollback' }]);
      return roundTrip(this.#client, steps);
    }
  }

  async commit(): Promise<void> {
    if ((await this.#finish('commit')).command === 'ROLLBACK') throw abortedError();
  }

  async rollback(): Promise<void> {
    this.#postponed = [];
    if (this.#isUntouched) this.#client.release();
    else await this.#finish('rollback');
  }

  async #finish(text: string): Promise<Result> {
    try {
      const [result] = await this.send([{ text, isKept: true, isAnswered: true }]);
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
