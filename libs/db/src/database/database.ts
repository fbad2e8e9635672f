import type { Knex } from 'knex';
import { addQueryOptions, setDefinition } from '../compiler/knex/annotations.ts';
import { createScopedKnex } from '../compiler/knex/scoped-knex.ts';
import { refuseRawAccess } from '../compiler/policies/raw-sql.ts';
import { Connections } from '../driver/connections.ts';
import type { Result } from '../driver/pg/round-trip.ts';
import { runUnscoped } from '../driver/run-unscoped.ts';
import { DbError } from '../errors/errors.ts';
import type { QueryOptions } from '../schema/mixin-rules.ts';
import type { Table } from '../schema/table.ts';
import type { ChangeListener } from '../work/change-feed.ts';
import { postponeStatement, runStatement } from '../work/run-statement.ts';
import { type AppHooks, inScope, requireDatabase, type Work } from '../work/scope.ts';

/** Where a `Database` connects, and with how many connections. */
export interface DatabaseOptions {
  /** The main database, as `postgres://user:password@host:5432/name`. */
  readonly url: string;
  /** The most connections for units of work, to each database. Default: 10. */
  readonly poolSize?: number;
  /** Schemas that are in another database, each with the URL of that database. */
  readonly schemaUrls?: Readonly<Record<string, string>>;
  /** Receives what an `afterCommit` callback throws. Default: `console.error`. */
  readonly onError?: (error: unknown) => void;
}

interface UnscopedOptions {
  /** Picks the database that holds this schema. Default: the main one. */
  readonly schema?: string;
  /** When it aborts, the statement is cancelled and the call throws the signal's reason. */
  readonly signal?: AbortSignal;
}

/**
 * The connection pools to PostgreSQL. It connects at the first query. An app creates its own, which
 * `currentDatabase()` returns.
 */
export class Database {
  /** @internal */
  readonly onError: (error: unknown) => void;
  /** @internal */
  readonly changeListeners = new Set<ChangeListener>();
  /** @internal */
  hooks: AppHooks = {};
  readonly #options: DatabaseOptions;
  readonly #targets = new Map<string, { connections: Connections; knex: Knex }>();

  constructor(options: DatabaseOptions) {
    this.#options = options;
    this.onError = options.onError ?? console.error;
  }

  /** Runs `work` against this database, with no tenant, user or unit of work in scope yet. */
  run<T>(work: Work<T>): Promise<T> {
    const blank = { tenantId: undefined, allTenants: false, userId: undefined, frame: undefined };
    const nobody = { actor: undefined, isSystem: false, skipsPolicies: false };
    return inScope({ ...blank, ...nobody, timeoutMs: undefined, database: this }, work);
  }

  /** The URL of the database that holds `schema`, by default the main one. */
  urlOf(schema?: string): string {
    return (schema && this.#options.schemaUrls?.[schema]) || this.#options.url;
  }

  /**
   * Knex for the database that holds `schema`, by default the main one. Its queries apply the
   * mixins, and use the tenant and the unit of work in scope.
   */
  knex(schema?: string): Knex {
    return this.#target(schema).knex;
  }

  /** @internal */
  queryOn(table: Table, options?: QueryOptions): Knex.QueryBuilder {
    const query = this.knex(table.schema)(table.fullName);
    setDefinition(query, table);
    if (options) addQueryOptions(query, options);
    return query;
  }

  /**
   * Runs SQL with `$1` placeholders in the current unit of work, on the database that holds
   * `schema`. Row-level security applies, and mixins do not.
   *
   * @throws ConstraintError if PostgreSQL refuses a value or a write.
   * @throws DatabaseUnavailableError if the database cannot be reached.
   * @throws UnsupportedQueryError if it names a table with a record policy, outside `asSystem`.
   */
  async query(text: string, values: readonly unknown[] = [], schema?: string): Promise<Result> {
    refuseRawAccess(text);
    return runStatement(this.#target(schema).connections, { text, values });
  }

  /**
   * Like `query`, for a write whose result is not needed. It is sent with the unit's next statement
   * or its commit, and its error is thrown there. Outside a unit of work it runs at once.
   */
  async postpone(text: string, values: readonly unknown[] = [], schema?: string): Promise<void> {
    refuseRawAccess(text);
    return postponeStatement(this.#target(schema).connections, { text, values });
  }

  /**
   * Runs SQL outside any unit of work and with no tenant, for a library that would otherwise open a
   * pool of its own. Without `values`, the text may hold several statements, and the result is then
   * a list, as with pg.
   *
   * @throws DatabaseUnavailableError if the database cannot be reached. Other errors are pg's own.
   */
  async queryUnscoped(
    text: string,
    values?: readonly unknown[],
    { schema, signal }: UnscopedOptions = {},
  ): Promise<Result> {
    refuseRawAccess(text);
    return runUnscoped(this.#target(schema).connections, text, values, signal);
  }

  #target(schema?: string): { connections: Connections; knex: Knex } {
    const url = this.urlOf(schema);
    let target = this.#targets.get(url);
    if (!target) {
      const connections = new Connections(url, this.#options.poolSize ?? 10);
      target = { connections, knex: createScopedKnex(connections) };
      this.#targets.set(url, target);
    }
    return target;
  }

  /**
   * Calls `listener` for every change to an `Audited` table, inside its transaction. Hand-written
   * SQL is not reported. Returns a function that removes the listener.
   */
  onChange(listener: ChangeListener): () => void {
    this.changeListeners.add(listener);
    return () => this.changeListeners.delete(listener);
  }

  /**
   * Checks that row-level security applies to the role of each database URL.
   *
   * @throws DbError `role_bypasses_policies` for a superuser or a role with `BYPASSRLS`.
   */
  async requireConfinedRole(): Promise<void> {
    for (const schema of [undefined, ...Object.keys(this.#options.schemaUrls ?? {})]) {
      const { rows } = await this.run(() =>
        this.knex(schema).raw(
          `select rolname as role, current_database() as name from pg_roles
           where rolname = current_user and (rolsuper or rolbypassrls)`,
        ),
      );
      if (rows.length === 0) continue;
      throw new DbError(
        'role_bypasses_policies',
        `The role "${rows[0].role}" bypasses row-level security, so tenants would not be confined. ` +
          `Create a restricted one and connect as it:\n` +
          `  CREATE ROLE mortise_app LOGIN PASSWORD '<password>' NOSUPERUSER NOBYPASSRLS;\n` +
          `  GRANT CONNECT, CREATE ON DATABASE "${rows[0].name}" TO mortise_app;\n` +
          'Then hand it the module schemas and tables that exist, with ALTER … OWNER TO mortise_app.',
      );
    }
  }

  /** Waits for the connections in use to be released, and closes all of them. */
  async close(): Promise<void> {
    await Promise.all([...this.#targets.values()].map(({ connections }) => connections.close()));
  }
}

/**
 * The database in scope, which every request, job and command has.
 *
 * @throws DbError `database_missing` outside `Database.run`.
 */
export function currentDatabase(): Database {
  // Only `Database.run` puts one in scope.
  return requireDatabase() as Database;
}

/**
 * Knex for the database in scope, or for the one that holds `schema`. Name each table with its
 * schema, so that its mixins apply.
 *
 * @throws DbError `database_missing` outside `Database.run`.
 */
export function currentKnex(schema?: string): Knex {
  return currentDatabase().knex(schema);
}
