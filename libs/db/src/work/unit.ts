import type { Connections } from '../driver/connections.ts';
import { ReadCancellation } from './read-cancellation.ts';
import { Transaction, translateCommitError } from './transaction.ts';

/** The transactions of one request, job or script: one for each database that it writes to. */
export class Unit {
  /** How many `independently` calls it is nested in, which picks the pool. */
  readonly depth: number;
  /** Once it aborts, the statement under way is cancelled and no other runs. */
  readonly signal?: AbortSignal;
  /** The tables in which its writes may hold a foreign key's lock on a row. */
  readonly referredTables = new Set<string>();
  readonly #transactions = new Map<Connections, Promise<Transaction>>();
  readonly #written = new Set<Connections>();
  /** The unit that called `independently`. */
  readonly #caller?: Unit;
  #savepoints = 0;
  #hasEffects = false;
  #readCancellation?: ReadCancellation;

  constructor(depth: number, signal?: AbortSignal, caller?: Unit) {
    this.depth = depth;
    this.signal = signal;
    this.#caller = caller;
  }

  /** Cancels the statements that run outside its transactions. */
  get readSignal(): AbortSignal | undefined {
    return this.signal ?? this.#readCancellation?.signal;
  }

  cancelReadsOn(getSignal: () => AbortSignal): void {
    if (!this.#hasEffects) this.#readCancellation = new ReadCancellation(getSignal);
  }

  /** It has begun something that a cancelled read would lose or leave half done. */
  noteEffect(): void {
    this.#hasEffects = true;
    this.#readCancellation?.disarm();
    this.#readCancellation = undefined;
    if (!this.#caller) return;
    // What came before the caller's reads, such as counting a request, is no part of its work.
    if (this.#caller.#readCancellation) this.#caller.noteEffect();
  }

  isOpenOn(connections: Connections): boolean {
    return this.#transactions.has(connections);
  }

  transactionOn(connections: Connections): Promise<Transaction> {
    this.signal?.throwIfAborted();
    this.noteEffect();
    const transaction =
      this.#transactions.get(connections) ??
      connections.acquire(this.depth).then((client) => new Transaction(client, this.signal));
    this.#transactions.set(connections, transaction);
    return transaction;
  }

  noteWrite(connections: Connections): void {
    this.#written.add(connections);
  }

  nextSavepointName(): string {
    return `savepoint_${++this.#savepoints}`;
  }

  /**
   * Commits in the order of first write. After one failure the rest roll back. A transaction that has
   * only locked rows comes last, so that its locks last until the writes that rely on them are visible.
   */
  async commit(): Promise<void> {
    // A timer that the unit's work started keeps its scope, and may read long after it.
    this.#readCancellation = undefined;
    // No database commits while another could still refuse a postponed write.
    if (this.#transactions.size > 1) {
      for (const opening of this.#transactions.values()) {
        const transaction = await opening;
        await transaction.flush().catch((error) => Promise.reject(translateCommitError(error)));
      }
    }
    for (const connections of [...this.#written, ...this.#transactions.keys()]) {
      const transaction = this.#transactions.get(connections);
      this.#transactions.delete(connections);
      if (transaction) await (await transaction).commit();
    }
  }

  async rollback(): Promise<void> {
    this.#readCancellation = undefined;
    const transactions = [...this.#transactions.values()];
    this.#transactions.clear();
    await Promise.allSettled(transactions.map(async (open) => (await open).rollback()));
  }
}
