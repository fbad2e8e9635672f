import type { Knex } from 'knex';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import type { Table } from '../../schema/table.ts';
import { tableUseIn } from './find-table-use.ts';
import { stateOf } from './internals.ts';

// What a model notes on a Knex query, for the compiler to read.

export function addQueryOptions(query: Knex.QueryBuilder, options: QueryOptions): void {
  const single = stateOf(query)._single;
  single.mixinOptions = { ...single.mixinOptions, ...options };
}

/** Makes the query follow this definition, even if its table has several. */
export function setDefinition(query: Knex.QueryBuilder, table: Table): void {
  stateOf(query)._single.definition = table;
}

/** Lets the compiler refuse a graph where it would not be loaded. */
export function markLoadsGraph(query: Knex.QueryBuilder): void {
  stateOf(query)._single.graph = true;
}

/** Whether the query's source is a subquery, a CTE or a table without a definition. */
export function hasUndefinedSource(query: Knex.QueryBuilder): boolean {
  const single = stateOf(query)._single;
  return !!single.table && !tableUseIn(query.client, single);
}
