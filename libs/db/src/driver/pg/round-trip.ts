import type pg from 'pg';
import type { Row } from '../../schema/row.ts';
import type { Submittable, Wire, WireValue } from './internals.ts';
import { PreparedStatements, suggestsSchemaChange } from './prepared-statements.ts';
import { RowReader } from './row-reader.ts';

export type Result = pg.QueryResult<Row>;

/** One statement of a round trip. */
export interface Step {
  readonly text: string;
  readonly values?: readonly WireValue[];
  /** Whether it may run as a prepared statement. */
  readonly canPrepare?: boolean;
  readonly needsResult?: boolean;
}

interface PendingResult {
  readonly result: Result;
  reader?: RowReader;
}

/**
 * Sends statements before one protocol Sync, and resolves to the results that were asked for. They
 * share one round trip and one transaction, which also holds behind PgBouncer in transaction mode.
 * After an error, the rest are skipped.
 */
export function roundTrip(client: pg.ClientBase, steps: readonly Step[]): Promise<Result[]> {
  return new Promise((resolve, reject) => {
    const trip: RoundTrip = new RoundTrip(steps, PreparedStatements.of(client), (error) =>
      error ? reject(error) : resolve(trip.results),
    );
    client.query(trip as unknown as pg.Submittable);
  });
}

const errorsWorthRetrying = new WeakSet<object>();

/** Whether a round trip failed at a statement prepared earlier, and may succeed once it is parsed again. */
export function mayBeOutdated(error: unknown): boolean {
  return errorsWorthRetrying.has(error as object);
}

class RoundTrip implements Submittable {
  readonly results: Result[] = [];
  callback: Submittable['callback'];
  readonly #steps: readonly Step[];
  readonly #statements?: PreparedStatements;
  /** For each step. The server responds in order. */
  #pending: (PendingResult | undefined)[] = [];
  /** For each step, whether it was prepared before. */
  readonly #wasPrepared: boolean[] = [];
  #position = 0;
  #readError: Error | null = null;

  constructor(
    steps: readonly Step[],
    statements: PreparedStatements | undefined,
    callback: Submittable['callback'],
  ) {
    this.#steps = steps;
    this.#statements = statements;
    this.callback = callback;
  }

  submit(wire: Wire): void {
    wire.stream.cork();
    this.#pending = this.#steps.map((step) => this.#send(wire, step));
    wire.sync();
    wire.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    (this.#pending[this.#position] as PendingResult).reader = new RowReader(fields);
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    const pending = this.#pending[this.#position];
    try {
      pending?.result.rows.push((pending.reader as RowReader).read(fields));
    } catch (error) {
      this.#readError ??= error as Error;
    }
  }

  /** `text` is such as `COMMIT`, `UPDATE 3` or `INSERT 0 3`. */
  handleCommandComplete({ text }: { text: string }): void {
    const pending = this.#pending[this.#position++];
    if (!pending) return;
    const { result, reader } = pending;
    const words = text.split(' ');
    const count = Number(words.at(-1));
    result.command = words[0] as string;
    result.rowCount = Number.isNaN(count) ? null : count;
    if (reader) result.fields = reader.fields;
  }

  handleEmptyQuery(): void {
    this.#position++;
  }

  handleCopyInResponse(wire: Wire): void {
    wire.sendCopyFail('A statement has no stream to copy from.');
    wire.sync();
  }

  handleCopyData(): void {}

  handleError(error: Error): void {
    if (this.#wasPrepared[this.#position] && suggestsSchemaChange(error)) {
      errorsWorthRetrying.add(error);
    }
    for (const { text } of this.#steps) this.#statements?.forget(text);
    this.callback(error);
  }

  handleReadyForQuery(): void {
    this.callback(this.#readError);
  }

  #send(
    wire: Wire,
    { text, values = [], canPrepare, needsResult }: Step,
  ): PendingResult | undefined {
    const prepared = canPrepare ? this.#statements?.prepare(wire, text) : undefined;
    this.#wasPrepared.push(!!prepared && prepared.runs > 1);
    if (!prepared) wire.parse({ text });
    wire.bind({ statement: prepared?.name, values });
    if (needsResult) wire.describe({ type: 'P' });
    wire.execute();
    if (!needsResult) return undefined;
    const result = { command: '', rowCount: null, oid: 0, fields: [], rows: [] };
    this.results.push(result);
    return { result };
  }
}
