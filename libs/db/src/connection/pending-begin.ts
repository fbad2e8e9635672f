import type pg from 'pg';

const pending = new WeakSet<pg.ClientBase>();

/** Saves a round trip: `begin` goes out together with the connection's next statement. */
export function beginWithNextStatement(client: pg.ClientBase): void {
  pending.add(client);
}

/** True once, for whoever then has to send `begin`. */
export function takePendingBegin(client: pg.ClientBase): boolean {
  return pending.delete(client);
}
