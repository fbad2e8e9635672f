import { type Model, QueryBuilder } from 'objection';
import { MAX_VALUES } from '../compiler/knex/insert-parts.ts';
import { connectionsOf, isScopedKnex } from '../compiler/knex/scoped-knex.ts';
import { checkedTimeout } from '../compiler/knex/strict-builder.ts';
import { foreignKnexRefusal } from '../compiler/refused-methods.ts';
import { containsSql } from '../compiler/text-search.ts';
import { UnsupportedQueryError } from '../errors/errors.ts';
import { acrossTenants, currentScope, inScope } from '../work/scope.ts';
import type { Row } from '../work/statement.ts';
import { savepoint } from '../work/unit-of-work.ts';
import type { QueryOptions } from './mixins/define-mixin.ts';
import { refuseDroppedOptions } from './objection/dropped-options.ts';
import { withExactJson } from './objection/graph-json.ts';
import { CONDITIONS, findInOperations, GRAPH_WRITE, internalsOf } from './objection/internals.ts';
import { addOptions, OptionBuilder, optionsOf, tableBehind } from './objection/option-builder.ts';
import { writeVersionedGraph } from './versioned-graph.ts';

/** Objection's query builder, with the ways to ask a mixin for an exception. */
export class TableQuery<M extends Model, R = M[], X = unknown> extends OptionBuilder<M, R, X> {
  declare RebindType: TableQuery<this['~M'], this['~R'], this['~X']>;

  /** Passes options to the table's mixins, for this query alone. */
  mixinOptions(options: QueryOptions): this {
    return addOptions(this, { forMixins: options });
  }

  /** Includes the soft-deleted rows of this query's own table. */
  withDeleted(): this {
    return this.#needs('SoftDeletes', 'withDeleted').mixinOptions({ deleted: 'include' });
  }

  /** Keeps only the soft-deleted rows of this query's own table. */
  onlyDeleted(): this {
    return this.#needs('SoftDeletes', 'onlyDeleted').mixinOptions({ deleted: 'only' });
  }

  /** Brings the matching soft-deleted rows back. */
  restore(): TableQuery<M, number> {
    const query = this.#needs('SoftDeletes', 'restore').mixinOptions({ restore: true });
    return query.patch({ isDeleted: false } as never) as never;
  }

  /** Removes the rows for good, whether or not they were deleted before. */
  hardDelete(): TableQuery<M, number> {
    return this.mixinOptions({ hard: true }).delete() as never;
  }

  /** Writes only if every matching row is at this version, and throws otherwise. */
  expectVersion(version: number | undefined): this {
    if (version === undefined) return this;
    return this.#needs('Versioned', 'expectVersion').mixinOptions({ expectedVersion: version });
  }

  /** Lifts the tenant's confinement for this query, its subqueries and its graph. */
  acrossTenants(): this {
    return addOptions(this, { allTenants: true });
  }

  /** Keeps rows in which any of the columns contains `text`, in any letter case and accents. */
  search(text: string | undefined, columns: readonly string[]): this {
    const wanted = text?.trim();
    if (!wanted) return this;
    if (columns.length === 0) return this.whereRaw('false');
    return this.where((group) => {
      const table = group.tableRefFor(group.modelClass() as unknown as typeof Model);
      const contains = containsSql(connectionsOf(group.knex()).textSupport);
      for (const name of columns) {
        const column = name.includes('.') ? name : `${table}.${name}`;
        group.orWhereRaw(contains, { column, text: wanted });
      }
    });
  }

  override async execute(): Promise<R> {
    return this.#inOwnScope((query) => query.#execute());
  }

  override async resultSize(): Promise<number> {
    return this.#inOwnScope((query) => QueryBuilder.prototype.resultSize.call(query));
  }

  /** The scope is what reaches all the statements that Objection runs for one query. */
  #inOwnScope<T>(run: (query: this) => Promise<T>): Promise<T> {
    if (!isScopedKnex(this.knex())) throw foreignKnexRefusal('transacting');
    if (optionsOf(this).allTenants && !currentScope().allTenants) {
      return acrossTenants(() => this.#inOwnScope(run));
    }
    const timeout = internalsOf(this).findLastOperation('timeout');
    if (!timeout) return run(this);
    const timeoutMs = checkedTimeout(timeout.args?.[0]);
    return inScope({ timeoutMs }, () => run(this.clone().clear('timeout')));
  }

  #execute(): Promise<R> {
    refuseDroppedOptions(this as never, optionsOf(this).forMixins ?? {});
    if (this.isFind() && !this.has(GRAPH_WRITE)) return super.execute();
    if (this.isInsert() && !this.has(/returning/)) {
      return this.clone().returning('*').execute() as Promise<R>;
    }
    // Without a condition, a belongs-to unrelate would not look at the related row at all.
    if (this.isUnrelate() && optionsOf(this).forMixins && !this.has(CONDITIONS)) {
      return this.clone().whereRaw('true').execute() as Promise<R>;
    }
    if (this.#canFailHalfway()) return savepoint(() => this.#executeAllOrNothing());
    const instance = (this.isUpdate() || this.isDelete()) && findInOperations(this, 'instance');
    return instance ? this.#executeAndRefresh(instance) : super.execute();
  }

  #canFailHalfway(): boolean {
    if (this.has(GRAPH_WRITE) || findInOperations(this, 'hasExtraProps')) return true;
    if (!this.isInsert()) return false;
    const keySide = findInOperations(this, 'relation')?.keySide;
    const rows = findInOperations(this, 'models')?.length ?? 0;
    const needsRelating = keySide === 'owner' || keySide === 'join';
    // Objection may find only afterwards that it cannot tell which rows were skipped.
    const mayFailLate = rows > 1 && this.has('onConflict');
    return needsRelating || mayFailLate || rows * tableBehind(this).columns.size > MAX_VALUES;
  }

  #executeAllOrNothing(): Promise<R> {
    const expected = optionsOf(this).forMixins?.expectedVersion as number | undefined;
    if (!this.has(GRAPH_WRITE)) return super.execute();
    const write = () =>
      QueryBuilder.prototype.execute.call(withExactJson(this as never)) as Promise<R>;
    if (expected === undefined) return write();
    return writeVersionedGraph({
      table: tableBehind(this),
      roots: findInOperations(this, 'models') ?? [],
      expected,
      newQuery: () => this.emptyInstance() as never,
      write,
    });
  }

  /** Copies what the mixins stamped onto the instance, so that its version stays current. */
  async #executeAndRefresh(instance: Model): Promise<R> {
    let stamped: Row = {};
    const query = this.clone().mixinOptions({ onStamped: (values: Row) => (stamped = values) });
    const result = (await QueryBuilder.prototype.execute.call(query)) as R;
    Object.assign(instance, stamped);
    return result;
  }

  #needs(mixin: string, method: string): this {
    const table = tableBehind(this);
    if (table.has(mixin)) return this;
    throw new UnsupportedQueryError(`${method}() needs the ${mixin} mixin on ${table.fullName}.`);
  }
}
