import type { Knex } from 'knex';
import type { ColumnType } from '../../schema/columns/column.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import { snakeCase } from '../../schema/naming.ts';
import { runOnce } from '../rules/run-once.ts';
import { refuseDroppedClauses } from './dropped-clauses.ts';
import { findColumn } from './find-column.ts';
import {
  type BuilderState,
  type Clause,
  type CompiledQuery,
  PostgresCompiler,
  stateOf,
} from './internals.ts';
import { mentionsIn } from './mentions.ts';

/** A longer list travels as one array, since a statement can have only 65,535 values. */
const MAX_LISTED = 100;

const ARRAY_TYPES: Partial<Record<ColumnType['kind'], string>> = {
  string: 'text',
  enum: 'text',
  decimal: 'numeric',
  reference: 'uuid',
  timestamp: 'timestamptz',
  json: 'jsonb',
};

// Compiling is synchronous, so this holds the queries around the one at hand, innermost first.
let queryStack: readonly BuilderState[] = [];
let timeouts: number[] = [];

/** Makes each clause work at any size and in any plan, and refuses those that Knex would drop. */
export class ClauseCompiler extends PostgresCompiler {
  protected readonly source: BuilderState;

  constructor(client: Knex.Client, builder: Knex.QueryBuilder, bindings?: unknown[]) {
    super(client, builder, bindings);
    this.source = stateOf(builder);
    // A builder can be compiled again in another scope, so it must stay as it is.
    this.single = { ...this.single };
  }

  /** This query and those around it, innermost first. */
  protected get queries(): readonly BuilderState[] {
    return queryStack;
  }

  protected get isNested(): boolean {
    return queryStack.length > 1;
  }

  override toSQL(method?: string, timeZone?: string): CompiledQuery {
    const outer = queryStack;
    queryStack = [this.source, ...outer];
    if (!this.isNested) timeouts = [];
    if (this.source._timeout) timeouts.push(this.source._timeout);
    try {
      refuseDroppedClauses(this.source, method ?? this.method);
      const compiled = super.toSQL(method, timeZone);
      // A subquery cannot be cancelled alone, so its timeout is the statement's.
      if (timeouts.length > 0) compiled.timeout = Math.min(...timeouts);
      return compiled;
    } finally {
      queryStack = outer;
    }
  }

  /** Knex would look for the camelCase name in rows that still have snake_case names. */
  override pluck(): { sql: string; pluck: string } {
    const [{ target, alias } = { target: '' }] = mentionsIn(this.single.pluck);
    return {
      ...super.pluck(),
      pluck: snakeCase(alias ?? String(target).replace(/.*\./, '').trim()),
    };
  }

  /** Compiles a statement that runs beside this one, and not inside it. */
  protected compileSeparately({
    _method,
    _single,
    _statements,
    _timeout,
  }: BuilderState): CompiledQuery {
    const stack = queryStack;
    queryStack = [];
    try {
      const query = Object.assign(this.client.queryBuilder(), {
        _method,
        _single,
        _statements,
        _timeout,
      });
      return query.toSQL() as unknown as CompiledQuery;
    } finally {
      queryStack = stack;
    }
  }

  override select(): string {
    const { lock, limit } = this.single;
    return this.isNested && lock && limit !== undefined ? runOnce(super.select()) : super.select();
  }

  override whereIn(clause: Clause): string {
    return this.#longList(clause) ?? super.whereIn(clause);
  }

  override havingIn(clause: Clause): string {
    return this.#longList(clause) ?? super.havingIn(clause);
  }

  override onIn(clause: Clause): string {
    return this.#longList(clause) ?? super.onIn(clause);
  }

  #longList({ column, value: list, not }: Clause): string | undefined {
    if (!Array.isArray(list) || list.length <= MAX_LISTED || list.flat().some(isSql))
      return undefined;
    if (Array.isArray(column)) return this.#longListOfRows(column, list, not);
    if (list.some(Array.isArray)) return undefined;
    const subject = this.formatter.wrap(column);
    this.bindings.push(list);
    return `${subject} ${not ? '<> all' : '= any'}(?)`;
  }

  /** PostgreSQL cannot tell the types of these arrays, so they come from the columns. */
  #longListOfRows(columns: unknown[], rows: unknown[][], not?: boolean): string | undefined {
    const found = columns.map((column) => findColumn(this.queries, column));
    const arrays = found.flatMap((each) =>
      each && !each.isMapped ? `?::${ARRAY_TYPES[each.type.kind] ?? each.type.kind}[]` : [],
    );
    if (arrays.length < columns.length) return undefined;
    const subject = columns.map((column) => this.formatter.wrap(column)).join(', ');
    for (const index of columns.keys()) this.bindings.push(rows.map((row) => row[index]));
    return `(${subject}) ${not ? 'not in' : 'in'} (select * from unnest(${arrays.join(', ')}))`;
  }
}
