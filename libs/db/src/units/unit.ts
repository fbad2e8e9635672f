import type pg from 'pg';
import type { Connections } from '../connection/connections.ts';
import { beginWithNextStatement, takePendingBegin } from '../connection/pending-begin.ts';
import { translateError } from '../connection/translate-error.ts';
import { DbError } from '../errors.ts';

/** The transactions of one request, job or script: one for each database that it writes to. */
export class Unit {
  /** How many units wait for this one; picks the pool. */
  readonly depth: number;
  readonly #transactions = new Map<Connections, Promise<pg.PoolClient>>();
  #savepoints = 0;

  constructor(depth: number) {
    this.depth = depth;
  }

  isOpenOn(connections: Connections): boolean {
    return this.#transactions.has(connections);
  }

  transactionOn(connections: Connections): Promise<pg.PoolClient> {
    const transaction = this.#transactions.get(connections) ?? this.#begin(connections);
    this.#transactions.set(connections, transaction);
    return transaction;
  }

  nextSavepointName(): string {
    return `savepoint_${++this.#savepoints}`;
  }

  /** Commits in the order of first write. After one failure the rest roll back. */
  async commit(): Promise<void> {
    for (const [connections, transaction] of this.#transactions) {
      this.#transactions.delete(connections);
      const { command } = await finish(await transaction, 'commit');
      if (command === 'ROLLBACK') throw abortedError();
    }
  }

  async rollback(): Promise<void> {
    const transactions = [...this.#transactions.values()];
    this.#transactions.clear();
    // A connection that cannot roll back is closed, which has the same effect.
    await Promise.allSettled(transactions.map(async (open) => finish(await open, 'rollback')));
  }

  async #begin(connections: Connections): Promise<pg.PoolClient> {
    const client = await connections.acquire(this.depth);
    beginWithNextStatement(client);
    return client;
  }
}

export function abortedError(): DbError {
  return new DbError(
    'transaction_aborted',
    'Nothing was saved: a statement failed and its error was caught. ' +
      'Put a statement that may fail inside savepoint(() => …).',
  );
}

async function finish(client: pg.PoolClient, command: string): Promise<pg.QueryResult> {
  // The connection's next user must not inherit it.
  takePendingBegin(client);
  try {
    const result = await client.query(command);
    client.release();
    return result;
  } catch (error) {
    client.release(true);
    throw translateError(error, command);
  }
}
