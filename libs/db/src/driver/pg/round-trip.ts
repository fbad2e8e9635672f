import type pg from 'pg';
import type { Result } from '../../work/statement.ts';
import type { Submittable, Wire, WireValue } from './internals.ts';
import { type Prepared, PreparedStatements, suggestsSchemaChange } from './prepared-statements.ts';
import { RowReader } from './row-reader.ts';

export interface Step {
  readonly text: string;
  readonly values?: readonly WireValue[];
  /** Whether the connection may keep it prepared. */
  readonly isKept?: boolean;
  /** Whether anybody waits for its result. */
  readonly isAnswered?: boolean;
}

interface Answer {
  readonly result: Result;
  readonly prepared?: Prepared;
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

/** Whether a round trip failed at a statement prepared earlier, and may pass once it is parsed anew. */
export function mayBeOutdated(error: unknown): boolean {
  return errorsWorthRetrying.has(error as object);
}

class RoundTrip implements Submittable {
  readonly results: Result[] = [];
  callback: Submittable['callback'];
  readonly #steps: readonly Step[];
  readonly #statements?: PreparedStatements;
  /** For each step. The server answers them in order. */
  #answers: (Answer | undefined)[] = [];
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
    this.#answers = this.#steps.map((step) => this.#send(wire, step));
    wire.sync();
    wire.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    (this.#answers[this.#position] as Answer).reader = new RowReader(fields);
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    const answer = this.#answers[this.#position];
    try {
      answer?.result.rows.push((answer.reader as RowReader).read(fields));
    } catch (error) {
      this.#readError ??= error as Error;
    }
  }

  /** `text` is such as `COMMIT`, `UPDATE 3` or `INSERT 0 3`. */
  handleCommandComplete({ text }: { text: string }): void {
    const answer = this.#answers[this.#position++];
    if (!answer) return;
    const { result, reader, prepared } = answer;
    const words = text.split(' ');
    const count = Number(words.at(-1));
    result.command = words[0] as string;
    result.rowCount = Number.isNaN(count) ? null : count;
    if (reader) result.fields = reader.fields;
    if (prepared) prepared.reader = reader;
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

  #send(wire: Wire, { text, values = [], isKept, isAnswered }: Step): Answer | undefined {
    const prepared = isKept ? this.#statements?.prepare(wire, text) : undefined;
    this.#wasPrepared.push(!!prepared && prepared.runs > 1);
    if (!prepared) wire.parse({ text });
    wire.bind({ statement: prepared?.name, values });
    if (isAnswered && !prepared?.reader) wire.describe({ type: 'P' });
    wire.execute();
    if (!isAnswered) return undefined;
    const result = { command: '', rowCount: null, oid: 0, fields: [], rows: [] };
    this.results.push(result);
    return { result, prepared, reader: prepared?.reader };
  }
}
