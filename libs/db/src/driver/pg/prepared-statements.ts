import { createHash } from 'node:crypto';
import type pg from 'pg';
import { isDirect, type Wire } from './internals.ts';

const MAX_PER_CONNECTION = 200;
const MAX_LENGTH = 10_000;
/** Parameters keep their types after a column's has changed, and that does not always fail. */
const MAX_AGE_MS = 60_000;

export interface Prepared {
  readonly name: string;
  readonly preparedAt: number;
  usedAt: number;
  runs: number;
}

/** The statements that one connection has parsed and planned, so that it need not do so again. */
export class PreparedStatements {
  static readonly #ofClients = new WeakMap<pg.ClientBase, PreparedStatements>();
  readonly #byText = new Map<string, Prepared>();
  #uses = 0;

  /** Behind a pooler, the next statement may run on another server connection. */
  static async enableIfDirect(client: pg.ClientBase): Promise<void> {
    if (await isDirect(client)) PreparedStatements.#ofClients.set(client, new PreparedStatements());
  }

  static of(client: pg.ClientBase): PreparedStatements | undefined {
    return PreparedStatements.#ofClients.get(client);
  }

  /** Sends what the server still needs for it. Undefined if it is too long to prepare. */
  prepare(wire: Wire, text: string): Prepared | undefined {
    if (text.length > MAX_LENGTH) return undefined;
    const known = this.#byText.get(text);
    const isCurrent = known && Date.now() - known.preparedAt < MAX_AGE_MS;
    const prepared = isCurrent ? known : this.#add(wire, text);
    prepared.runs++;
    prepared.usedAt = ++this.#uses;
    return prepared;
  }

  /** For a statement of a round trip that failed, since the server may have skipped its parsing. */
  forget(text: string): void {
    this.#byText.delete(text);
  }

  #add(wire: Wire, text: string): Prepared {
    this.#byText.delete(text);
    if (this.#byText.size >= MAX_PER_CONNECTION) {
      const [oldest, evicted] = this.#byText
        .entries()
        .reduce((a, b) => (b[1].usedAt < a[1].usedAt ? b : a));
      this.#byText.delete(oldest);
      wire.close({ type: 'S', name: evicted.name });
    }
    const name = createHash('sha256').update(text).digest('base64url');
    const prepared = { name, preparedAt: Date.now(), usedAt: 0, runs: 0 };
    // After an error it may still exist on the server. Closing an unknown one is harmless.
    wire.close({ type: 'S', name });
    wire.parse({ text, name });
    this.#byText.set(text, prepared);
    return prepared;
  }
}

/**
 * Whether a change of the schema could explain this error of a prepared statement: it is gone, its
 * columns differ, or a parameter has a type that no longer fits its column or its value.
 */
export function suggestsSchemaChange({
  code = '',
  where = '',
}: Error & Pick<Partial<pg.DatabaseError>, 'code' | 'where'>): boolean {
  return /^(0A000|26000|42)/.test(code) || (code.startsWith('22') && /\$\d/.test(where));
}
