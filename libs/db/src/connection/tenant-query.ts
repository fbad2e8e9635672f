import pg from 'pg';
import type { Scope } from '../scope/scope.ts';

export const TENANT_SETTING = 'mortise.tenant';
export const ALL_TENANTS_SETTING = 'mortise.all_tenants';

const SET_TENANT = `select set_config('${TENANT_SETTING}', $1, true), set_config('${ALL_TENANTS_SETTING}', $2, true)`;
const SET_TENANT_READ_ONLY = `${SET_TENANT}, set_config('transaction_read_only', 'on', true)`;

export interface Statement {
  readonly text: string;
  readonly values?: readonly unknown[];
}

export type Row = Record<string, unknown>;
export type Result = pg.QueryResult<Row>;

interface Wire {
  parse(message: { text: string }): void;
  bind(message: { values: string[] }): void;
  execute(message: object): void;
}

/** The members of pg's Query that its published types leave out. */
interface QueryInternals extends pg.Submittable {
  prepare(wire: Wire): void;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown, wire: Wire): void;
}

type Callback = (error: Error | null, result: Result) => void;
const Query = pg.Query as unknown as new (config: object) => QueryInternals;

/**
 * Sends the tenant ahead of a statement, before one protocol Sync. Both then share one
 * transaction and one round trip, which also holds behind PgBouncer in transaction mode.
 */
class TenantQuery extends Query {
  readonly #preamble: { text: string; values: string[] };
  #preambleDone = false;

  constructor(statement: Statement, scope: Scope, readOnly: boolean, callback: Callback) {
    super({ text: statement.text, values: statement.values, queryMode: 'extended', callback });
    this.#preamble = {
      text: readOnly ? SET_TENANT_READ_ONLY : SET_TENANT,
      values: [scope.tenantId ?? '', scope.allTenants ? 'on' : ''],
    };
  }

  override prepare(wire: Wire): void {
    wire.parse({ text: this.#preamble.text });
    wire.bind({ values: this.#preamble.values });
    wire.execute({});
    super.prepare(wire);
  }

  override handleDataRow(message: unknown): void {
    if (this.#preambleDone) super.handleDataRow(message);
  }

  override handleCommandComplete(message: unknown, wire: Wire): void {
    if (this.#preambleDone) super.handleCommandComplete(message, wire);
    this.#preambleDone = true;
  }
}

export function queryAsTenant(
  client: pg.ClientBase,
  statement: Statement,
  scope: Scope,
  readOnly = false,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const settle: Callback = (error, result) => (error ? reject(error) : resolve(result));
    client.query(new TenantQuery(statement, scope, readOnly, settle));
  });
}
