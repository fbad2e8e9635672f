import pg from 'pg';
import type { Scope } from '../scope/scope.ts';
import { takePendingBegin } from './pending-begin.ts';
import { type Wire as ParsingWire, PreparedStatements } from './prepared-statements.ts';

export const TENANT_SETTING = 'mortise.tenant';
export const ALL_TENANTS_SETTING = 'mortise.all_tenants';

const SET_TENANT = `select set_config('${TENANT_SETTING}', $1, true), set_config('${ALL_TENANTS_SETTING}', $2, true)`;
const SET_TENANT_READ_ONLY = `${SET_TENANT}, set_config('transaction_read_only', 'on', true)`;

const RETURNS_AT_MOST_AN_ID = /^\s*(insert|update|delete)\b(?!.*\breturning\b(?! id\s*$))/is;

export interface Statement {
  readonly text: string;
  readonly values?: readonly unknown[];
}

export type Row = Record<string, unknown>;
export type Result = pg.QueryResult<Row>;

interface Wire extends ParsingWire {
  bind(message: { values: string[]; statement?: string }): void;
  execute(message: object): void;
}

/** The members of pg's Query that its published types leave out. */
interface QueryInternals extends pg.Submittable {
  name?: string;
  queryMode: string;
  hasBeenParsed(): boolean;
  prepare(wire: Wire): void;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown, wire: Wire): void;
}

type Callback = (error: Error | null, result: Result) => void;
const Query = pg.Query as unknown as new (
  text: string,
  values: Statement['values'],
  callback: Callback,
) => QueryInternals;

/**
 * Sends the tenant ahead of a statement, before one protocol Sync. Both then share one
 * transaction and one round trip, which also holds behind PgBouncer in transaction mode.
 */
class TenantQuery extends Query {
  readonly #text: string;
  readonly #preamble: { text: string; values: string[] }[];
  readonly #prepared?: PreparedStatements;
  readonly #isKept: boolean;
  #preambleLeft: number;

  constructor(
    client: pg.ClientBase,
    { text, values }: Statement,
    scope: Scope,
    readOnly: boolean,
    callback: Callback,
  ) {
    const settle: Callback = (error, result) => {
      if (error) this.#prepared?.forget(text, ...this.#preamble.map((each) => each.text));
      callback(error, result);
    };
    super(text, values, settle);
    this.queryMode = 'extended';
    this.#text = text;
    this.#prepared = PreparedStatements.of(client);
    // A migration can outdate a kept statement's columns. Only a lone read can then be tried again.
    this.#isKept = readOnly || RETURNS_AT_MOST_AN_ID.test(text);
    const setTenant = {
      text: readOnly ? SET_TENANT_READ_ONLY : SET_TENANT,
      values: [scope.tenantId ?? '', scope.allTenants ? 'on' : ''],
    };
    this.#preamble = takePendingBegin(client)
      ? [{ text: 'begin', values: [] }, setTenant]
      : [setTenant];
    this.#preambleLeft = this.#preamble.length;
  }

  override prepare(wire: Wire): void {
    const parse = (text: string, isKept: boolean) =>
      isKept && this.#prepared ? this.#prepared.parse(wire, text) : void wire.parse({ text });
    for (const { text, values } of this.#preamble) {
      wire.bind({ statement: parse(text, true), values });
      wire.execute({});
    }
    // Named only while pg binds it, or pg would keep books of its own on it.
    this.name = parse(this.#text, this.#isKept);
    super.prepare(wire);
    this.name = undefined;
  }

  override hasBeenParsed(): boolean {
    return true;
  }

  override handleDataRow(message: unknown): void {
    if (this.#preambleLeft === 0) super.handleDataRow(message);
  }

  override handleCommandComplete(message: unknown, wire: Wire): void {
    if (this.#preambleLeft > 0) this.#preambleLeft--;
    else super.handleCommandComplete(message, wire);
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
    client.query(new TenantQuery(client, statement, scope, readOnly, settle));
  });
}
