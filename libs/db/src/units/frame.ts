import type pg from 'pg';
import type { Connections } from '../connection/connections.ts';
import { takePendingBegin } from '../connection/pending-begin.ts';
import { DbError } from '../errors.ts';
import { abortedError, type Unit } from './unit.ts';

const TRANSACTION_ABORTED = '25P02';

/**
 * A unit of work, or a savepoint in one. Its statements take turns, and a savepoint holds its
 * parent's turn throughout, so that its rollback cannot undo a parallel neighbour's writes.
 */
export class Frame {
  readonly unit: Unit;
  readonly afterCommit: (() => Promise<unknown>)[] = [];
  readonly #parent?: Frame;
  readonly #savepoints = new Map<pg.PoolClient, string>();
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

  run<T>(connections: Connections, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    return this.takeTurn(async () => {
      const client = await this.unit.transactionOn(connections);
      await this.#setSavepoint(client);
      return work(client);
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
    for (const [client, name] of this.#savepoints) {
      await client.query(`release savepoint ${name}`).catch((error) => {
        throw error.code === TRANSACTION_ABORTED ? abortedError() : error;
      });
      this.#savepoints.delete(client);
    }
  }

  async rollBackSavepoints(): Promise<void> {
    for (const [client, name] of this.#savepoints) {
      // If this fails the transaction is lost, and its commit says so.
      await client.query(`rollback to savepoint ${name}`).catch(() => {});
    }
  }

  async #setSavepoint(client: pg.PoolClient): Promise<void> {
    if (!this.#parent || this.#savepoints.has(client)) return;
    await this.#parent.#setSavepoint(client);
    const name = this.unit.nextSavepointName();
    await client.query(`${takePendingBegin(client) ? 'begin; ' : ''}savepoint ${name}`);
    this.#savepoints.set(client, name);
  }
}
