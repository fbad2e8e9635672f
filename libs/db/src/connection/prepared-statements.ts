import { createHash } from 'node:crypto';
import type pg from 'pg';

const KEPT_PER_CONNECTION = 200;
const MAX_LENGTH = 10_000;

export interface Wire {
  parse(message: { text: string; name?: string }): void;
  close(message: { type: 'S'; name: string }): void;
}

/** The statements that one connection has parsed and planned, so that it need not do so again. */
export class PreparedStatements {
  static readonly #ofClients = new WeakMap<pg.ClientBase, PreparedStatements>();
  readonly #names = new Map<string, string>();

  /** Behind a pooler, whose process id is made up, the next statement may meet another server. */
  static async enableIfDirect(client: pg.ClientBase): Promise<void> {
    const { rows } = await client.query('select pg_backend_pid() as pid');
    if (rows[0].pid === Reflect.get(client, 'processID'))
      PreparedStatements.#ofClients.set(client, new PreparedStatements());
  }

  static of(client: pg.ClientBase): PreparedStatements | undefined {
    return PreparedStatements.#ofClients.get(client);
  }

  /** Returns the name to bind to, after sending what the server still needs for it. */
  parse(wire: Wire, text: string): string | undefined {
    if (text.length > MAX_LENGTH) return void wire.parse({ text });
    const known = this.#names.get(text);
    const name = known ?? createHash('sha256').update(text).digest('base64url');
    if (!known) {
      // After an error it may be there all the same. Closing one that is not is no error.
      wire.close({ type: 'S', name });
      wire.parse({ text, name });
    }
    this.#names.delete(text);
    this.#names.set(text, name);
    if (this.#names.size > KEPT_PER_CONNECTION) {
      const [oldest = '', oldestName = ''] = this.#names.entries().next().value ?? [];
      this.#names.delete(oldest);
      wire.close({ type: 'S', name: oldestName });
    }
    return name;
  }

  /** For statements of a batch that failed, since the server may have skipped their parsing. */
  forget(...texts: string[]): void {
    for (const text of texts) this.#names.delete(text);
  }
}
