import type { Row } from '../../schema/row.ts';
import { partsOfRaw } from './internals.ts';

/** PostgreSQL's limit is 65,535. The rest is left for an upsert's own values. */
export const MAX_VALUES = 64_000;

export interface Splitting {
  /** How many values the mixins add to each row, at most. */
  readonly stamps: number;
  /** Whether the rows of one statement have to give the same columns. */
  readonly needsOneShape: boolean;
}

/** The rows of an insert, in runs that each fit one statement. Their order is kept. */
export function splitRows(rows: readonly Row[], { stamps, needsOneShape }: Splitting): Row[][] {
  const parts: Row[][] = [];
  let room = 0;
  let lastShape: string | undefined;
  for (const row of rows) {
    const given = Object.keys(row).filter((key) => row[key] !== undefined);
    const size = given.reduce((sum, key) => sum + valuesIn(row[key]), stamps);
    const shape = needsOneShape ? given.sort().join() : '';
    // Knex can write a row without any value only on its own.
    if (size > room || size === 0 || shape !== lastShape) {
      parts.push([]);
      room = MAX_VALUES;
    }
    parts.at(-1)?.push(row);
    room -= size;
    lastShape = shape;
  }
  return parts;
}

function valuesIn(value: unknown): number {
  return partsOfRaw(value)?.bindings.length || 1;
}
