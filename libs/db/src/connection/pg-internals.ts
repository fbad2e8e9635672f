import { createRequire } from 'node:module';
import type pg from 'pg';

// What the connection relies on in pg beyond its published types, in one place for upgrades.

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

/** What pg calls on a query object of one's own. */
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
