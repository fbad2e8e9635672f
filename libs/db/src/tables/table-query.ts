import { type Model, QueryBuilder } from 'objection';
import type { Row } from '../connection/statement.ts';
import { UnsupportedQueryError } from '../errors.ts';
import type { QueryOptions } from '../mixins/define-mixin.ts';
import { addQueryOptions } from '../rules/knex-internals.ts';
import { acrossTenants, currentScope } from '../scope/scope.ts';
import { savepoint } from '../units/unit-of-work.ts';
import type { Table } from './table.ts';

interface Operation {
  readonly instance?: Model;
  readonly delegate?: Operation;
}

/** The members of Objection's builder that its published types leave out. */
interface Internals {
  findOperation(matches: (operation: Operation) => boolean): Operation | null;
}

const ALL_TENANTS = 'mortiseAllTenants';
const base = QueryBuilder.prototype as unknown as Internals;

/** Objection's query builder, with the ways to ask a mixin for an exception. */
export class TableQuery<M extends Model, R = M[], X = unknown> extends QueryBuilder<M, R, X> {
  declare RebindType: TableQuery<this['~M'], this['~R'], this['~X']>;

  #seesDeleted = false;

  /** Passes options to the table's mixins, for this query alone. */
  mixinOptions(options: QueryOptions): this {
    return this.onBuildKnex((knexQuery) => addQueryOptions(knexQuery, options));
  }

  withDeleted(): this {
    this.#seesDeleted = true;
    return this.#needs('SoftDeletes', 'withDeleted').mixinOptions({ deleted: 'include' });
  }

  onlyDeleted(): this {
    this.#seesDeleted = true;
    return this.#needs('SoftDeletes', 'onlyDeleted').mixinOptions({ deleted: 'only' });
  }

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
    return this.context({ [ALL_TENANTS]: true }).onBuildKnex(() => {
      if (currentScope().allTenants) return;
      throw new UnsupportedQueryError(
        'acrossTenants() covers a whole statement. Call it on the outermost query.',
      );
    }) as this;
  }

  /** Keeps rows in which any of the columns contains `text`, in any letter case. */
  search(text: string | undefined, columns: readonly string[]): this {
    const wanted = text?.trim();
    if (!wanted) return this;
    if (columns.length === 0) return this.whereRaw('false');
    const pattern = `%${wanted.replace(/[\\%_]/g, '\\$&')}%`;
    return this.where((group) => {
      const table = group.tableRefFor(group.modelClass() as unknown as typeof Model);
      for (const name of columns) {
        group.orWhereRaw('??::text ilike ?', [
          name.includes('.') ? name : `${table}.${name}`,
          pattern,
        ]);
      }
    });
  }

  override execute(): Promise<R> {
    if (this.#leavesTenant()) return acrossTenants(() => this.execute());
    if (this.isInsert() && !this.has(/returning/))
      return this.clone().returning('*').execute() as Promise<R>;
    if (this.has(/^(insert|upsert)Graph/)) return savepoint(() => super.execute());
    const instance = (this.isUpdate() || this.isDelete()) && this.#instance();
    return instance ? this.#executeAndRefresh(instance) : super.execute();
  }

  override resultSize(): Promise<number> {
    return this.#leavesTenant() ? acrossTenants(() => super.resultSize()) : super.resultSize();
  }

  /** Objection builds the read of `patchAndFetch` from this, and it has to find the same row. */
  override emptyInstance(): this {
    const empty = super.emptyInstance();
    return this.#seesDeleted ? empty.withDeleted() : empty;
  }

  /** Copies what the mixins stamped onto the instance, so that its version stays current. */
  async #executeAndRefresh(instance: Model): Promise<R> {
    let stamped: Row = {};
    const query = this.clone().mixinOptions({ onStamped: (values: Row) => (stamped = values) });
    const result = (await QueryBuilder.prototype.execute.call(query)) as R;
    Object.assign(instance, stamped);
    return result;
  }

  #instance(): Model | undefined {
    const instanceOf = (operation: Operation | null) =>
      (operation?.delegate ?? operation)?.instance;
    return instanceOf(base.findOperation.call(this, (operation) => !!instanceOf(operation)));
  }

  #leavesTenant(): boolean {
    return ALL_TENANTS in this.context() && !currentScope().allTenants;
  }

  #needs(mixin: string, method: string): this {
    const { table } = this.modelClass() as unknown as { table: Table };
    if (table.has(mixin)) return this;
    throw new UnsupportedQueryError(`${method}() needs the ${mixin} mixin on ${table.fullName}.`);
  }
}
