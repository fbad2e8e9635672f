import { createHash } from 'node:crypto';
import type pg from 'pg';
import type { Wire } from './pg-internals.ts';
import type { RowReader } from './row-reader.ts';

const KEPT_PER_CONNECTION = 200;
const MAX_LENGTH = 10_000;

export interface Prepared {
  readonly name: string;
  usedAt: number;
  /** Known after the first run. PostgreSQL refuses to run it again with other columns. */
  reader?: RowReader;
}

/** The statements that one connection has parsed and planned, so that it need not do so again. */
export class PreparedStatements {
  static readonly #ofClients = new WeakMap<pg.ClientBase, PreparedStatements>();
  readonly #byText = new Map<string, Prepared>();
  #uses = 0;

  /** Behind a pooler, whose process id is made up, the next statement may meet another server. */
  static async enableIfDirect(client: pg.ClientBase): Promise<void> {
    const { rows } = await client.query('select pg_backend_pid() as pid');
    if (rows[0].pid === Reflect.get(client, 'processID'))
      PreparedStatements.#ofClients.set(client, new PreparedStatements());
  }

  static of(client: pg.ClientBase): PreparedStatements | undefined {
    return PreparedStatements.#ofClients.get(client);
  }

  /** Sends what the server still needs for it. Undefined if it is too long to keep. */
  prepare(wire: Wire, text: string): Prepared | undefined {
    if (text.length > MAX_LENGTH) return undefined;
    const prepared = this.#byText.get(text) ?? this.#add(wire, text);
    prepared.usedAt = ++this.#uses;
    return prepared;
  }

  /** For a statement of a round trip that failed, since the server may have skipped its parsing. */
  forget(text: string): void {
    this.#byText.delete(text);
  }

  #add(wire: Wire, text: string): Prepared {
    if (this.#byText.size >= KEPT_PER_CONNECTION) {
      const [oldest, { name }] = this.#byText
        .entries()
        .reduce((a, b) => (b[1].usedAt < a[1].usedAt ? b : a));
      this.#byText.delete(oldest);
      wire.close({ type: 'S', name });
    }
    const prepared = { name: createHash('sha256').update(text).digest('base64url'), usedAt: 0 };
    // After an error it may be there all the same. Closing one that is not is no error.
    wire.close({ type: 'S', name: prepared.name });
    wire.parse({ text, name: prepared.name });
    this.#byText.set(text, prepared);
    return prepared;
  }
}

/** Whether a prepared statement failed because its columns have changed, or because it is gone. */
export function isOutdated(error: unknown): boolean {
  return /^(0A000|26000)$/.test((error as { code?: string }).code ?? '');
}
