import type { AnyQueryBuilder, Model } from 'objection';
import { CONDITIONS, findInOperations, GRAPH_WRITE, internalsOf } from './internals.ts';

// Reads and reorders the calls that were made on a query, for the code outside this folder.

export function isGraphWrite(query: object): boolean {
  return internalsOf(query).has(GRAPH_WRITE);
}

export function hasConditions(query: object): boolean {
  return internalsOf(query).has(CONDITIONS);
}

/** The arguments of the last call of `method`, if there was one. */
export function lastArgumentsOf(query: object, method: string): readonly unknown[] | undefined {
  const operation = internalsOf(query).findLastOperation(method);
  return operation ? (operation.args ?? []) : undefined;
}

/** The model whose `$query()` this is. */
export function instanceOf(query: object): Model | undefined {
  return findInOperations(query, 'instance');
}

/** The rows of an insert, or the roots of a graph write. */
export function rowsOf(query: object): readonly Model[] {
  return findInOperations(query, 'models') ?? [];
}

/** Whether a many-to-many patch writes to the join table too. */
export function writesJoinTable(query: object): boolean {
  return !!findInOperations(query, 'hasExtraProps');
}

/** Whether this is a `$relatedQuery()` whose foreign key is in the owner or in a join table. */
export function hasForeignKeyElsewhere(query: object): boolean {
  const keySide = findInOperations(query, 'relation')?.keySide;
  return keySide === 'owner' || keySide === 'join';
}

/** Sorts by `column` first, and then by the order that the query has already. */
export function prependOrder(
  query: AnyQueryBuilder,
  order: (query: AnyQueryBuilder) => unknown,
): void {
  const existing = internalsOf(query.emptyInstance()).copyFrom(query, /^orderBy/);
  order(query.clearOrder());
  internalsOf(query).copyFrom(existing, true);
}
