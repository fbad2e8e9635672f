import type { Row } from '../schema/row.ts';

/** One row that a write has changed, as `Database.onChange` reports it. */
export interface Change {
  /** The table as `schema.name`. */
  readonly entity: string;
  /** The row's id. */
  readonly entityId: string;
  /** What happened to the row. A soft and a hard delete are both `deleted`. */
  readonly action: 'created' | 'updated' | 'deleted' | 'restored';
  /** The row before the write, with sensitive columns masked. Null for a new row. */
  readonly before: Row | null;
  /** The row after the write, with sensitive columns masked. Null after a hard delete. */
  readonly after: Row | null;
  /** The fields that differ, masked ones included. */
  readonly changed: readonly string[];
  /** The row's tenant. Null for a row that all tenants share. */
  readonly tenantId: string | null;
  /** The user in scope during the write, if any. */
  readonly userId: string | null;
}

/** Receives the changes of one statement. It is awaited, and a throw fails that write. */
export type ChangeListener = (changes: readonly Change[]) => unknown;
