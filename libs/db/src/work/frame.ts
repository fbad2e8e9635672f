import type { Connections } from '../driver/connections.ts';
import { DbError } from '../errors/errors.ts';
import { type Transaction, translateCommitError } from './transaction.ts';
import type { Unit } from './unit.ts';

/**
 * A unit of work, or a savepoint in one. Its statements take turns, and a savepoint holds its
 * parent's turn throughout, so that its rollback cannot undo writes that run in parallel.
 */
export class Frame {
  readonly unit: Unit;
  readonly afterCommit: (() => Promise<unknown>)[] = [];
  readonly #parent?: Frame;
  readonly #savepoints = new Map<Transaction, string>();
  #turn: Promise<unknown> = Promise.resolve();
  #ended = false;

  constructor(unit: Unit, parent?: Frame) {
    this.unit = unit;
    this.#parent = parent;
  }

  get ended(): boolean {
    return this.#ended;
  }

  isWritingTo(connections: Connections): boolean {
    return !this.#ended && this.unit.isOpenOn(connections);
  }

  run<T>(connections: Connections, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.takeTurn(async () => {
      const transaction = await this.unit.transactionOn(connections);
      await this.#setSavepoint(transaction);
      return work(transaction);
    });
  }

  takeTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.#ended) {
      const message = 'This unit of work has ended. Await the write, or use independently(…).';
      return Promise.reject(new DbError('unit_ended', message));
    }
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => {});
    return result;
  }

  /** Takes no more statements, and waits for those under way. */
  async end(): Promise<void> {
    this.#ended = true;
    await this.#turn;
  }

  async releaseSavepoints(): Promise<void> {
    for (const [transaction, name] of this.#savepoints) {
      await transaction
        .send([{ text: `release savepoint ${name}` }])
        .catch((error) => Promise.reject(translateCommitError(error)));
      this.#savepoints.delete(transaction);
    }
  }

  async rollBackSavepoints(): Promise<void> {
    for (const [transaction, name] of this.#savepoints) {
      // Postponed statements may date from before the savepoint.
      await transaction.flush().catch(() => {});
      // If this fails the transaction is lost, and its commit says so.
      await transaction.send([{ text: `rollback to savepoint ${name}` }]).catch(() => {});
    }
  }

  async #setSavepoint(transaction: Transaction): Promise<void> {
    if (!this.#parent || this.#savepoints.has(transaction)) return;
    await this.#parent.#setSavepoint(transaction);
    const name = this.unit.nextSavepointName();
    this.#savepoints.set(transaction, name);
    await transaction.postpone([{ text: `savepoint ${name}` }]);
  }
}
