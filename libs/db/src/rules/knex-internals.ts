import createKnex, { type Knex } from 'knex';
import type { Result, Row } from '../connection/statement.ts';
import type { QueryOptions } from '../mixins/define-mixin.ts';

// What the rules rely on in Knex beyond its published types, in one place for upgrades.

/** Wraps the run of a write, to check it beforehand and report it afterwards. */
export type Supervisor = (run: () => Promise<Result>) => Promise<Result>;

export interface CompiledQuery {
  sql: string;
  bindings?: unknown[];
  returning?: unknown;
  response?: Result;
  supervise?: Supervisor;
}

export interface Join {
  joinType: string;
  schema?: string;
  table: unknown;
  clauses: { type: string; bool: string; value: unknown }[];
}

export interface Single {
  schema?: string;
  table?: unknown;
  insert?: unknown;
  update?: Row;
  counter?: Record<string, number>;
  returning?: unknown;
  onConflict?: unknown;
  merge?: { updates?: string[] | Row };
  using?: unknown;
  updateFrom?: unknown;
  mixinOptions?: QueryOptions;
}

export interface BuilderState {
  _single: Single;
  _statements: { grouping: string }[];
}

interface Compiler {
  readonly client: Knex.Client;
  readonly tableName: string;
  readonly formatter: { wrap(value: unknown): string };
  single: Single;
  grouped: { join?: Join[]; where?: unknown[] };
  toSQL(method?: string, timeZone?: string): CompiledQuery;
  select(): string;
  insert(): CompiledQuery | '';
  update(): CompiledQuery;
  del(): CompiledQuery;
  truncate(): string;
  with(): string;
  where(): string | undefined;
  _prepUpdate(values: Row): string[];
  _returning(value: unknown): string;
}

const sample = createKnex({ client: 'pg' });

export const PostgresCompiler: new (
  client: Knex.Client,
  builder: Knex.QueryBuilder,
  bindings?: unknown[],
) => Compiler = sample.client.queryCompiler(sample.queryBuilder()).constructor;

export function addQueryOptions(query: Knex.QueryBuilder, options: QueryOptions): void {
  const { _single: single } = query as unknown as BuilderState;
  single.mixinOptions = { ...single.mixinOptions, ...options };
}
