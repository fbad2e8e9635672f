import type { Knex } from 'knex';
import { type Model, QueryBuilder } from 'objection';

// This folder is the seam to Objection: only its files use Objection's private members, which are
// all declared here. See docs/fast-path.md.

/** One call on a query builder. */
export interface Operation {
  readonly name: string;
  readonly args?: readonly unknown[];
  readonly delegate?: Operation;
  /** The model whose `$query()` this is. */
  readonly instance?: Model;
  /** The rows of an insert, or the roots of a graph write. */
  readonly models?: readonly Model[];
  /** For a `$relatedQuery()`. `keySide` is the table that holds the foreign key. */
  readonly relation?: { readonly keySide: 'owner' | 'related' | 'join' };
  /** Whether a many-to-many patch writes to the join table too. */
  readonly hasExtraProps?: boolean;
  /** For `withGraphJoined()`. */
  readonly joiner?: { hasToManyJoins(query: unknown): boolean };
}

export type Selector = string | RegExp | ((operation: Operation) => boolean);

export interface Internals {
  has(selector: Selector): boolean;
  addOperation(operation: Operation, args?: readonly unknown[], toFront?: boolean): Internals;
  clear(selector: Selector): Internals;
  findOperation(selector: Selector): Operation | null;
  findLastOperation(selector: Selector): Operation | null;
  forEachOperation(selector: true, visit: (operation: Operation) => void): void;
  copyFrom(source: unknown, selector: Selector | true): Internals;
  childQueryOf(parent: unknown, options?: unknown): Internals;
  parentQuery(): unknown;
  /** Its hooks run for the query's child queries too. */
  internalContext(): { runAfter: ((result: unknown, query: Internals) => unknown)[] };
  /** A query that a graph write runs for its own needs. */
  isInternal(): boolean;
  executeOnBuildKnex(query: Knex.QueryBuilder): Knex.QueryBuilder;
  toFindQuery(): Internals;
  isSelectAll(): boolean;
  /** A group of conditions, or a subquery that a callback builds. */
  isPartial(): boolean;
  isJoinChildQuery(): boolean;
}

/** Matches the calls that add a condition. */
export const CONDITIONS: RegExp = Reflect.get(QueryBuilder, 'WhereSelector');

export const GRAPH_WRITE = /^(insert|upsert)Graph/;

export function internalsOf(query: object): Internals {
  return query as Internals;
}

/** The first operation that has `key`, on itself or on one that it wraps. */
export function findInOperations<Key extends keyof Operation>(
  query: object,
  key: Key,
): Operation[Key] | undefined {
  const read = (operation?: Operation | null): Operation[Key] | undefined =>
    operation ? operation[key] || read(operation.delegate) : undefined;
  return read(internalsOf(query).findOperation((operation) => !!read(operation)));
}
