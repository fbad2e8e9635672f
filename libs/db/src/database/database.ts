import type { Knex } from 'knex';
import { createScopedKnex } from '../compiler/knex/scoped-knex.ts';
import type { ChangeListener } from '../compiler/rules/describe-change.ts';
import { Connections } from '../driver/connections.ts';
import { runUnscoped } from '../driver/run-unscoped.ts';
import { DbError } from '../errors/errors.ts';
import { postponeStatement, runStatement } from '../work/run-statement.ts';
import { currentDatabase, inScope, type Work } from '../work/scope.ts';
import type { Result } from '../work/statement.ts';

export interface DatabaseOptions {
  readonly url: string;
  /** Connections for requests, to each database. Default 10. */
  readonly poolSize?: number;
  /** Schemas that live in another database, with its address. */
  readonly schemaUrls?: Readonly<Record<string, string>>;
  /** Hears what an after-commit callback throws. Default: `console.error`. */
  readonly onError?: (error: unknown) => void;
}

export class Database {
  /** @internal */
  readonly onError: (error: unknown) => void;
  /** @internal */
  readonly changeListeners = new Set<ChangeListener>();
  readonly #options: DatabaseOptions;
  readonly #targets = new Map<string, { connections: Connections; knex: Knex }>();

  constructor(options: DatabaseOptions) {
    this.#options = options;
    this.onError = options.onError ?? console.error;
  }

  /** Runs `work` against this database, with no tenant, user or unit of work in scope yet. */
  run<T>(work: Work<T>): Promise<T> {
    const blank = { tenantId: undefined, allTenants: false, userId: undefined, frame: undefined };
    return inScope({ ...blank, timeoutMs: undefined, database: this }, work);
  }

  urlOf(schema?: string): string {
    return (schema && this.#options.schemaUrls?.[schema]) || this.#options.url;
  }

  knex(schema?: string): Knex {
    return this.#target(schema).knex;
  }

  /** Runs SQL with `$1` placeholders in the current unit of work, for libraries that write their own. */
  query(text: string, values: readonly unknown[] = [], schema?: string): Promise<Result> {
    return runStatement(this.#target(schema).connections, { text, values });
  }

  /**
   * Like `query`, for a write whose result nobody needs. It shares the round trip of the unit's
   * next statement or of its commit, and an error of its own is thrown there.
   */
  postpone(text: string, values: readonly unknown[] = [], schema?: string): Promise<void> {
    return postponeStatement(this.#target(schema).connections, { text, values });
  }

  /**
   * Runs SQL outside any unit of work and with no tenant, for a library that would otherwise open
   * a pool of its own. Without `values`, the text may hold several statements, and the result is
   * then a list, as with pg. When `signal` aborts, the statement is cancelled.
   */
  queryUnscoped(
    text: string,
    values?: readonly unknown[],
    { schema, signal }: { readonly schema?: string; readonly signal?: AbortSignal } = {},
  ): Promise<Result> {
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

  /** Hears every change to an audited table, inside its transaction. Returns the way to stop. */
  onChange(listener: ChangeListener): () => void {
    this.changeListeners.add(listener);
    return () => this.changeListeners.delete(listener);
  }

  /** Refuses a role that row-level security would not confine. */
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
          `Make a proper one and connect as it:\n` +
          `  CREATE ROLE mortise_app LOGIN PASSWORD '<password>' NOSUPERUSER NOBYPASSRLS;\n` +
          `  GRANT CONNECT, CREATE ON DATABASE "${rows[0].name}" TO mortise_app;\n` +
          'Then hand it the module schemas and tables that exist, with ALTER … OWNER TO mortise_app.',
      );
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#targets.values()].map(({ connections }) => connections.close()));
  }
}

/** Knex for the database in scope, or for the one that holds `schema`. */
export function currentKnex(schema?: string): Knex {
  return currentDatabase().knex(schema);
}
