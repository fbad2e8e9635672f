import { type Model, QueryBuilder } from 'objection';
import { MAX_VALUES } from '../compiler/knex/insert-parts.ts';
import { connectionsOf, isScopedKnex } from '../compiler/knex/scoped-knex.ts';
import { checkedTimeout } from '../compiler/knex/strict-builder.ts';
import { foreignKnexRefusal } from '../compiler/refused-methods.ts';
import { containsSql } from '../compiler/text-search.ts';
import { UnsupportedQueryError } from '../errors/errors.ts';
import type { QueryOptions } from '../schema/mixin-rules.ts';
import type { Row } from '../schema/row.ts';
import { acrossTenants, currentScope, inScope } from '../work/scope.ts';
import { savepoint } from '../work/unit-of-work.ts';
import { refuseDroppedOptions } from './objection/dropped-options.ts';
import { withExactJson } from './objection/graph-json.ts';
import {
  hasConditions,
  hasForeignKeyElsewhere,
  instanceOf,
  isGraphWrite,
  lastArgumentsOf,
  rowsOf,
  writesJoinTable,
} from './objection/operations.ts';
import { addOptions, OptionBuilder, optionsOf, tableBehind } from './objection/option-builder.ts';
import { writeVersionedGraph } from './versioned-graph.ts';

const MIXIN_OF = { softDeletes: 'SoftDeletes', optimisticLocking: 'Versioned' };

/** Objection's query builder, with methods that pass options to the table's mixins. */
export class TableQuery<M extends Model, R = M[], X = unknown> extends OptionBuilder<M, R, X> {
  /** Only a type: lets Objection keep this class through chained calls. */
  declare RebindType: TableQuery<this['~M'], this['~R'], this['~X']>;

  /** Passes options to the table's mixins, for this query alone. */
  mixinOptions(options: QueryOptions): this {
    return addOptions(this, { forMixins: options });
  }

  /**
   * Includes the soft-deleted rows of this query's own table.
   *
   * @throws UnsupportedQueryError if the table lacks `SoftDeletes`.
   */
  withDeleted(): this {
    return this.#needs('softDeletes', 'withDeleted').mixinOptions({ deleted: 'include' });
  }

  /**
   * Matches only the soft-deleted rows of this query's own table.
   *
   * @throws UnsupportedQueryError if the table lacks `SoftDeletes`.
   */
  onlyDeleted(): this {
    return this.#needs('softDeletes', 'onlyDeleted').mixinOptions({ deleted: 'only' });
  }

  /**
   * Undeletes the matching soft-deleted rows, and resolves to their number.
   *
   * @throws UnsupportedQueryError if the table lacks `SoftDeletes`.
   */
  restore(): TableQuery<M, number> {
    const query = this.#needs('softDeletes', 'restore').mixinOptions({ restore: true });
    return query.patch({ isDeleted: false } as never) as never;
  }

  /** Removes the matching rows permanently, soft-deleted or not, and resolves to their number. */
  hardDelete(): TableQuery<M, number> {
    return this.mixinOptions({ hard: true }).delete() as never;
  }

  /**
   * Optimistic locking: writes only if every matching row is at this version. `undefined` checks
   * nothing.
   *
   * @throws VersionConflictError when the query runs, if a row is at another version.
   * @throws UnsupportedQueryError if the table lacks `Versioned`.
   */
  expectVersion(version: number | undefined): this {
    if (version === undefined) return this;
    return this.#needs('optimisticLocking', 'expectVersion').mixinOptions({
      expectedVersion: version,
    });
  }

  /**
   * Gives this query, its subqueries and its graph access to every tenant's rows.
   *
   * @throws UnsupportedQueryError when the query runs, if this was called on a subquery alone.
   */
  acrossTenants(): this {
    return addOptions(this, { allTenants: true });
  }

  /**
   * Matches rows in which any of the columns contains `text`, ignoring letter case and accents.
   * Blank text matches every row.
   */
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

  /**
   * Runs the query, as awaiting it does. A write of several statements is all or nothing.
   *
   * @throws UnsupportedQueryError if a call on the query would have no effect or bypass a mixin.
   */
  override async execute(): Promise<R> {
    return this.#inOwnScope((query) => query.#execute());
  }

  /** Counts the matching rows, ignoring `limit` and `offset`. */
  override async resultSize(): Promise<number> {
    return this.#inOwnScope((query) => QueryBuilder.prototype.resultSize.call(query));
  }

  /** The scope is what reaches all the statements that Objection runs for one query. */
  #inOwnScope<T>(run: (query: this) => Promise<T>): Promise<T> {
    if (!isScopedKnex(this.knex())) throw foreignKnexRefusal('transacting');
    if (optionsOf(this).allTenants && !currentScope().allTenants) {
      return acrossTenants(() => this.#inOwnScope(run));
    }
    const timeout = lastArgumentsOf(this, 'timeout');
    if (!timeout) return run(this);
    const timeoutMs = checkedTimeout(timeout[0]);
    return inScope({ timeoutMs }, () => run(this.clone().clear('timeout')));
  }

  #execute(): Promise<R> {
    refuseDroppedOptions(this as never, optionsOf(this).forMixins ?? {});
    if (this.isFind() && !isGraphWrite(this)) return super.execute();
    if (this.isInsert() && !this.has(/returning/)) {
      return this.clone().returning('*').execute() as Promise<R>;
    }
    // Without a condition, a belongs-to unrelate would not look at the related row at all.
    if (this.isUnrelate() && optionsOf(this).forMixins && !hasConditions(this)) {
      return this.clone().whereRaw('true').execute() as Promise<R>;
    }
    if (this.#canFailHalfway()) return savepoint(() => this.#executeAllOrNothing());
    const instance = (this.isUpdate() || this.isDelete()) && instanceOf(this);
    return instance ? this.#executeAndRefresh(instance) : super.execute();
  }

  #canFailHalfway(): boolean {
    if (isGraphWrite(this) || writesJoinTable(this)) return true;
    if (!this.isInsert()) return false;
    const rows = rowsOf(this).length;
    const needsRelating = hasForeignKeyElsewhere(this);
    // Objection may find only afterwards that it cannot tell which rows were skipped.
    const mayFailLate = rows > 1 && this.has('onConflict');
    return needsRelating || mayFailLate || rows * tableBehind(this).columns.size > MAX_VALUES;
  }

  #executeAllOrNothing(): Promise<R> {
    const expected = optionsOf(this).forMixins?.expectedVersion as number | undefined;
    if (!isGraphWrite(this)) return super.execute();
    const write = () =>
      QueryBuilder.prototype.execute.call(withExactJson(this as never)) as Promise<R>;
    if (expected === undefined) return write();
    return writeVersionedGraph({
      table: tableBehind(this),
      roots: rowsOf(this),
      expected,
      newQuery: () => this.emptyInstance() as never,
      write,
    });
  }

  /** Copies what the mixins stamped onto the instance, so that its version stays current. */
  async #executeAndRefresh(instance: Model): Promise<R> {
    let stamped: Row = {};
    const onStamped = (values: Row) => {
      stamped = values;
    };
    const query = this.clone().mixinOptions({ onStamped });
    const result = (await QueryBuilder.prototype.execute.call(query)) as R;
    Object.assign(instance, stamped);
    return result;
  }

  #needs(feature: keyof typeof MIXIN_OF, method: string): this {
    const table = tableBehind(this);
    if (table.has(feature)) return this;
    throw new UnsupportedQueryError(
      `${method}() needs the ${MIXIN_OF[feature]} mixin on ${table.fullName}.`,
    );
  }
}
