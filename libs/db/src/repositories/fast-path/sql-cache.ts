import type { Knex } from 'knex';
import { emitQuery } from '../../compiler/knex/internals.ts';
import { connectionsOf } from '../../compiler/knex/scoped-knex.ts';
import type { Result } from '../../driver/pg/round-trip.ts';
import type { TableModel } from '../../models/define-table.ts';
import { camelCase } from '../../schema/naming.ts';
import type { Row } from '../../schema/row.ts';
import { postponeStatement, runStatement } from '../../work/run-statement.ts';
import { currentScope, withScopeSync } from '../../work/scope.ts';
import type { Statement } from '../../work/statement.ts';

const MAX_ENTRIES = 200;
// No real value can be mistaken for a placeholder, since PostgreSQL allows no NUL in text.
const TENANT = '\0tenant';

interface Compiled {
  readonly text: string;
  readonly bindings: readonly ((values: readonly unknown[]) => unknown)[];
}

/** One model's SQL, compiled once with placeholders for the tenant and the values. */
export class SqlCache {
  readonly #model: typeof TableModel;
  readonly #byKey = new Map<string, Compiled>();
  readonly #fields = new Map<string, string>();

  constructor(model: typeof TableModel) {
    this.#model = model;
  }

  /** `build` has to give the same query for the same `key`. */
  get(
    key: string,
    values: readonly unknown[],
    build: (placeholders: string[]) => Knex.QueryBuilder,
  ): Statement {
    const { text, bindings } =
      this.#byKey.get(key) ??
      this.#compile(key, () => build(values.map((_, index) => `\0${index}`)));
    const filled = bindings.map((binding) => binding(values));
    emitQuery(this.#model.knex(), { sql: text, bindings: filled });
    return { text, values: filled };
  }

  run(statement: Statement): Promise<Result> {
    return runStatement(connectionsOf(this.#model.knex()), statement);
  }

  postpone(statement: Statement): Promise<void> {
    return postponeStatement(connectionsOf(this.#model.knex()), statement);
  }

  readonly toModel = (row: Row): TableModel => {
    // Filled in place, without a copy of the row. A model on the fast path has no parser.
    const model = this.#model.fromDatabaseJson({}) as TableModel & Row;
    for (const column in row) {
      let field = this.#fields.get(column);
      if (field === undefined) {
        field = column.startsWith('~') ? '' : camelCase(column);
        this.#fields.set(column, field);
      }
      if (field) model[field] = row[column];
    }
    model.id = String(model.id);
    return model;
  };

  #compile(key: string, build: () => Knex.QueryBuilder): Compiled {
    const { sql, bindings } = withScopeSync({ tenantId: TENANT, allTenants: false }, () =>
      build().toSQL().toNative(),
    );
    const compiled = { text: sql, bindings: bindings.map(sourceOf) };
    if (this.#byKey.size >= MAX_ENTRIES) this.#byKey.clear();
    this.#byKey.set(key, compiled);
    return compiled;
  }
}

function sourceOf(binding: unknown): (values: readonly unknown[]) => unknown {
  if (binding === TENANT) return () => currentScope().tenantId;
  if (typeof binding !== 'string' || binding[0] !== '\0') return () => binding;
  const index = Number(binding.slice(1));
  return (values) => values[index];
}
