import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import pg from 'pg';

// This folder is the seam to pg: only its files use pg's private members. See docs/fast-path.md.

export type WireValue = string | Buffer | null;

/** Sends the messages of PostgreSQL's extended protocol. */
export interface Wire {
  readonly stream: { cork(): void; uncork(): void };
  parse(message: { text: string; name?: string }): void;
  bind(message: { statement?: string; values: readonly WireValue[] }): void;
  describe(message: { type: 'P' }): void;
  execute(): void;
  close(message: { type: 'S'; name: string }): void;
  sync(): void;
  sendCopyFail(reason: string): void;
}

/** What pg calls on a custom query object. */
export interface Submittable {
  callback(error: Error | null): void;
  submit(wire: Wire): void;
  handleRowDescription(message: { fields: pg.FieldDef[] }): void;
  handleDataRow(message: { fields: (string | null)[] }): void;
  handleCommandComplete(message: { text: string }): void;
  handleEmptyQuery(): void;
  handleCopyInResponse(wire: Wire): void;
  handleCopyData(): void;
  handleError(error: Error): void;
  handleReadyForQuery(): void;
}

const { prepareValue } = createRequire(import.meta.url)('pg/lib/utils.js');

export function toWireValue(value: unknown): WireValue {
  return prepareValue(value);
}

const CANCEL_TIMEOUT_MS = 2000;

/** pg's own `cancel` knows neither TLS nor a failure to connect. */
export function sendCancelRequest(client: pg.ClientBase): void {
  const { host, port, ssl, sslNegotiation, processID, secretKey } = client as unknown as Session;
  const connection = new (pg.Connection as unknown as CancelConnection)({ ssl, sslNegotiation });
  const timer = setTimeout(() => connection.stream.destroy(), CANCEL_TIMEOUT_MS).unref();
  connection.on('error', () => {}).once('end', () => clearTimeout(timer));
  connection.once(ssl ? 'sslconnect' : 'connect', () => connection.cancel(processID, secretKey));
  if (ssl && sslNegotiation !== 'direct') connection.once('connect', () => connection.requestSsl());
  if (host.startsWith('/')) connection.connect(`${host}/.s.PGSQL.${port}`);
  else connection.connect(port, host);
}

interface Session {
  readonly host: string;
  readonly port: number;
  readonly ssl: unknown;
  readonly sslNegotiation?: string;
  readonly processID: number;
  readonly secretKey: unknown;
}

type CancelConnection = new (
  config: object,
) => pg.Connection & {
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: unknown): void;
};

/** The process id that the server or a pooler gave the connection, once it is open. */
export function processIdOf(client: pg.ClientBase): number | null {
  return (client as unknown as Session).processID;
}

/** Whether the connection leads straight to PostgreSQL. A pooler gives out fake process ids. */
export async function isDirect(client: pg.ClientBase): Promise<boolean> {
  const { rows } = await client.query('select pg_backend_pid() as pid');
  return rows[0].pid === processIdOf(client);
}

/** Ask again each time, since the TLS handshake replaces it. */
export function socketOf(client: pg.ClientBase): Socket {
  return (client as pg.Client).connection.stream as Socket;
}

/** Also for a connection that never opened. */
export function onceClosed(client: pg.Client, listener: () => void): void {
  client.connection.once('end', listener);
}
