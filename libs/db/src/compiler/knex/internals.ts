import createKnex, { type Knex } from 'knex';
import type { Result } from '../../driver/pg/round-trip.ts';
import type { MixinContext, QueryOptions } from '../../schema/mixin-rules.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import type { Supervisor } from '../rules/supervise-write.ts';

// This folder is the seam to Knex: only its files use Knex's private members, which are all
// declared here. See docs/fast-path.md.

export interface CompiledQuery {
  sql: string;
  bindings?: unknown[];
  returning?: unknown;
  response?: Result;
  timeout?: number | false;
  cancelOnTimeout?: boolean;
  supervise?: Supervisor;
  /** The statements to run instead, where one could not hold all rows of an insert. */
  parts?: readonly CompiledQuery[];
  /** Takes the statement's place, for a write that needs others around it. It runs in a savepoint. */
  runInSteps?(run: (query: CompiledQuery) => Promise<Result>): Promise<Result>;
  /** Its rows have columns that start with `~`, which the caller did not ask for. */
  hasHiddenColumns?: boolean;
}

export interface Join {
  joinType: string;
  schema?: string;
  table: unknown;
  clauses: { type: string; bool: string; value: unknown }[];
}

/** One call such as `where` or `orderBy`. Which members it has depends on `grouping` and `type`. */
export interface Clause {
  readonly grouping: string;
  readonly type?: string;
  readonly column?: unknown;
  readonly operator?: unknown;
  readonly value?: unknown;
  readonly not?: boolean;
  readonly alias?: string;
  readonly direction?: unknown;
  readonly nulls?: string;
  readonly distinct?: boolean;
  readonly distinctOn?: boolean;
  readonly order?: readonly (string | { column: unknown })[];
}

export interface Single {
  schema?: string;
  table?: unknown;
  only?: boolean;
  as?: string;
  insert?: unknown;
  update?: Row;
  counter?: Row;
  returning?: unknown;
  onConflict?: unknown;
  merge?: { updates?: string[] | Row };
  using?: unknown;
  updateFrom?: unknown;
  pluck?: string;
  limit?: number;
  offset?: unknown;
  lock?: string;
  waitMode?: string;
  /** Mortise's own: what the query asks of the mixins. */
  mixinOptions?: QueryOptions;
  /** Mortise's own: the definition of the model that built the query. */
  definition?: Table;
  /** Mortise's own: for a read of the rows that a write targets, the kind of that write. */
  filterAs?: MixinContext['operation'];
  /** Mortise's own: the query was asked to load relations. */
  graph?: boolean;
}

export interface BuilderState {
  _method: string;
  _single: Single;
  _statements: Clause[];
  _timeout?: number;
}

interface Builder extends BuilderState {
  readonly client: Knex.Client;
  clone(): this;
  limit(count: unknown, options?: unknown): this;
  offset(count: unknown, options?: unknown): this;
  timeout(ms: unknown, options?: unknown): this;
  skipLocked(): this;
  noWait(): this;
  whereWrapped(group: unknown): this;
}

interface Compiler {
  readonly client: Knex.Client;
  readonly method: string;
  readonly tableName: string;
  readonly bindings: unknown[];
  readonly formatter: { wrap(value: unknown): string };
  /** What Knex itself refuses, by the kind of statement. */
  invalidClauses: Record<string, string[]>;
  single: Single;
  grouped: { join?: Join[] } & { [Name in 'where' | 'order' | 'columns' | 'union']?: Clause[] };
  toSQL(method?: string, timeZone?: string): CompiledQuery;
  select(): string;
  pluck(): { sql: string; pluck: string };
  insert(): CompiledQuery | '';
  update(): CompiledQuery;
  del(): CompiledQuery;
  truncate(): string;
  with(): string;
  columns(): string;
  analytic(clause: Clause): string;
  where(): string | undefined;
  whereBasic(clause: Clause): string;
  whereBetween(clause: Clause): string;
  whereIn(clause: Clause): string;
  havingBasic(clause: Clause): string;
  havingBetween(clause: Clause): string;
  havingIn(clause: Clause): string;
  onIn(clause: Clause): string;
  order(): string;
  limit(): string;
  offset(): string;
  waitMode(): string | undefined;
  _prepUpdate(values: Row): string[];
  _returning(value: unknown): string;
}

const sample = createKnex({ client: 'pg' });

export const PostgresBuilder = sample.queryBuilder().constructor as new (
  client: Knex.Client,
) => Builder;

export const PostgresCompiler: new (
  client: Knex.Client,
  builder: Knex.QueryBuilder,
  bindings?: unknown[],
) => Compiler = sample.client.queryCompiler(sample.queryBuilder()).constructor;

export function stateOf(query: Knex.QueryBuilder): BuilderState {
  return query as unknown as BuilderState;
}

export function isBuilder(value: unknown): value is BuilderState {
  return value instanceof PostgresBuilder;
}

/** The text and the values of raw SQL with `?` placeholders. */
export function partsOfRaw(value: unknown): { sql: string; bindings: unknown[] } | undefined {
  const { isRawInstance, sql = '', bindings } = (value ?? {}) as Record<string, never>;
  return isRawInstance ? { sql, bindings: Array.isArray(bindings) ? bindings : [] } : undefined;
}

/** The name that a string, a `ref(name)` or a `raw('??', [name])` stands for, with its alias. */
export function identifierOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  const raw = partsOfRaw(value);
  if (!raw) return undefined;
  const { ref, _schema: schema, _alias: alias } = value as Record<string, string | null>;
  if (ref) return [schema ? `${schema}.${ref}` : ref, alias ?? []].flat().join(' as ');
  const isName = /^\?\?( as \?\?)?$/i.test(raw.sql.trim());
  const areStrings = raw.bindings.length > 0 && raw.bindings.every((b) => typeof b === 'string');
  return isName && areStrings ? raw.bindings.join(' as ') : undefined;
}

/** Creates raw SQL without the check that `guardRawSql` adds, for SQL of the data layer's own. */
export function trustedRaw(
  client: Knex.Client,
  text: string,
  bindings?: readonly unknown[],
): Knex.Raw {
  return Object.getPrototypeOf(client).raw.call(client, text, bindings);
}

/** Passes all raw SQL through `check`: that of `knex.raw`, of `whereRaw` and its like, and Objection's. */
export function guardRawSql(
  client: Knex.Client,
  check: (text: string, bindings: unknown) => void,
): void {
  client.raw = (text: string, bindings?: readonly unknown[]) => {
    const raw = trustedRaw(client, text, bindings);
    // The compiler knows a mere name as a table, and filters it.
    if (typeof text === 'string' && identifierOf(raw) === undefined) check(text, bindings);
    return raw;
  };
}

/** Replaced on the inner context, which both `knex.transaction` and `batchInsert` call. */
export function replaceTransaction(knex: Knex, transaction: unknown): void {
  Object.assign(Reflect.get(knex, 'context'), { transaction });
}

/** Notifies the listeners of `knex.on('query')` of a statement that Knex does not run itself. */
export function emitQuery(knex: Knex, query: Pick<CompiledQuery, 'sql' | 'bindings'>): void {
  knex.client.emit('query', query);
}

/** Changes the SQL of each statement that a plain Knex or transaction sends from now on. */
export function rewriteStatements(knex: Knex, rewrite: (sql: string) => string): void {
  const client = knex.client as {
    query(connection: unknown, query: string | { sql: string }): unknown;
  };
  const send = client.query.bind(client);
  client.query = (connection, query) => {
    if (typeof query === 'object') query.sql = rewrite(query.sql);
    return send(connection, query);
  };
}
