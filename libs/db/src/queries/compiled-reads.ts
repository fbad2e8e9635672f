import { Model } from 'objection';
import type { Row } from '../connection/tenant-query.ts';
import { currentDatabase, currentScope, withTenant } from '../scope/scope.ts';
import { TableModel } from '../tables/define-table.ts';
import { camelCase } from '../tables/naming.ts';
import type { TableQuery } from '../tables/table-query.ts';

// No real value can be taken for these, since PostgreSQL allows no NUL in text.
const TENANT = '\0tenant';
const argument = (index: number) => `\0${index}`;

/** Their filters depend on the tenant and on nothing else. */
const PREDICTABLE = ['MultiTenant', 'SoftDeletes'];
const READ_HOOKS = ['query', 'QueryBuilder', 'beforeFind', 'afterFind'] as const;

interface Compiled {
  readonly text: string;
  readonly bindings: readonly unknown[];
}

/**
 * Building a query costs more than running it. So the repository's commonest reads go through
 * Objection and the mixins once, with stand-ins for the tenant and the arguments, and are kept.
 */
export class CompiledReads {
  readonly #model: typeof TableModel;
  readonly #statements = new Map<string, Compiled>();
  readonly #fields = new Map<string, string>();

  constructor(model: typeof TableModel) {
    this.#model = model;
  }

  /** False where a hook, another mixin or the scope could change the query from call to call. */
  get applies(): boolean {
    const [model, { tenantId, allTenants }] = [this.#model, currentScope()];
    return (
      (!model.table.isTenantOwned || (!!tenantId && !allTenants)) &&
      model.table.mixins.every(({ name, filter }) => !filter || PREDICTABLE.includes(name)) &&
      READ_HOOKS.every((hook) => model[hook] === TableModel[hook]) &&
      model.prototype.$afterFind === Model.prototype.$afterFind
    );
  }

  /** `build` has to give the same query for the same `key`. */
  async rows(
    key: string,
    values: readonly unknown[],
    build: (...standIns: string[]) => TableQuery<TableModel, unknown>,
  ): Promise<Row[]> {
    const { text, bindings } =
      this.#statements.get(key) ??
      (await this.#compile(key, () => build(...values.map((_, index) => argument(index)))));
    const filled = bindings.map((binding) => {
      if (binding === TENANT) return currentScope().tenantId;
      return typeof binding === 'string' && binding[0] === '\0'
        ? values[Number(binding.slice(1))]
        : binding;
    });
    this.#model.knex().client.emit('query', { sql: text, bindings: filled });
    return (await currentDatabase().query(text, filled, this.#model.table.schema)).rows;
  }

  toModel = (row: Row): TableModel => {
    const json: Row = {};
    for (const column in row) {
      if (!this.#fields.has(column)) this.#fields.set(column, camelCase(column));
      json[this.#fields.get(column) as string] = row[column];
    }
    return this.#model.fromDatabaseJson(json);
  };

  async #compile(key: string, build: () => TableQuery<TableModel, unknown>): Promise<Compiled> {
    const { sql, bindings } = await withTenant(TENANT, () =>
      build().toKnexQuery().toSQL().toNative(),
    );
    this.#statements.set(key, { text: sql, bindings });
    return { text: sql, bindings };
  }
}
