import { DbError } from '../errors/errors.ts';
import type { Table } from './table.ts';

// Like the model classes themselves, this holds definitions and no app's data.
const definitions = new Map<string, Table[]>();

export function registerTable(table: Table): void {
  definitions.set(table.fullName, [table, ...definitionsOf(table.fullName)]);
}

/** Newest first. There are several only where `defineTable` named one table more than once. */
export function definitionsOf(fullName: string): readonly Table[] {
  return definitions.get(fullName) ?? [];
}

/**
 * The definition for a query that has only the table's name. Of several it is the one with all of
 * their mixins, so that a second definition takes no rule away.
 */
export function findTable(fullName: string): Table | undefined {
  const all = definitionsOf(fullName);
  if (all.length <= 1) return all[0];
  const names = all.flatMap(({ mixins }) => mixins.map(({ name }) => name));
  const strictest = all.find((table) => names.every((name) => table.has(name)));
  if (strictest) return strictest;
  throw new DbError(
    'invalid_model',
    `${fullName} is defined more than once, with different mixins. Keep one defineTable for it.`,
  );
}
