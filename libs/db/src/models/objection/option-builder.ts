import type { Knex } from 'knex';
import { type Model, QueryBuilder } from 'objection';
import {
  addQueryOptions,
  hasUndefinedSource,
  markLoadsGraph,
  setDefinition,
} from '../../compiler/knex/annotations.ts';
import { refuseAsync, refuseMethods } from '../../compiler/refused-methods.ts';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import type { Table } from '../../schema/table.ts';
import { currentScope } from '../../work/scope.ts';
import { refuseLimitOnJoinedGraph } from './dropped-options.ts';
import {
  CONDITIONS,
  GRAPH_WRITE,
  type Internals,
  internalsOf,
  type Operation,
  type Selector,
} from './internals.ts';

/** What a query says beyond Objection's own calls. */
export interface Options {
  readonly forMixins?: QueryOptions;
  readonly allTenants?: boolean;
}

const base = QueryBuilder.prototype as unknown as Internals;
const optionsByQuery = new WeakMap<object, Options>();

export function optionsOf(query: object): Options {
  return optionsByQuery.get(query) ?? {};
}

export function addOptions<Query extends object>(query: Query, added: Options): Query {
  const { forMixins, allTenants } = optionsOf(query);
  const merged = { ...forMixins, ...added.forMixins };
  optionsByQuery.set(query, {
    forMixins: Object.values(merged).some((value) => value !== undefined) ? merged : undefined,
    allTenants: allTenants || added.allTenants,
  });
  return query;
}

export function tableBehind(query: { modelClass(): unknown }): Table {
  return (query.modelClass() as { table: Table }).table;
}

/**
 * Carries a query's options into Knex, and into the other queries that Objection runs in its place
 * for relations and graphs.
 */
export class OptionBuilder<M extends Model, R, X> extends QueryBuilder<M, R, X> {
  /** Copies the query, with its options such as `withDeleted()`. */
  override clone(): this {
    const clone = super.clone();
    optionsByQuery.set(clone, optionsOf(this));
    return clone;
  }

  /**
   * A query on the same model without any calls, which can still see the rows that this one writes.
   * Objection builds the read of `patchAndFetch` from it.
   */
  override emptyInstance(): this {
    const { forMixins } = optionsOf(this);
    return forMixins
      ? addOptions(super.emptyInstance(), forSameRows(forMixins))
      : super.emptyInstance();
  }

  /** @internal */
  addOperation(operation: Operation, args?: readonly unknown[], toFront?: boolean): this {
    if (typeof args?.[0] === 'function' && CONDITIONS.test(operation.name)) refuseAsync(args[0]);
    base.addOperation.call(this, operation, args, toFront);
    return this;
  }

  /** @internal The options belong to the conditions, so they go wherever those are copied. */
  copyFrom(source: object, selector: Selector): this {
    base.copyFrom.call(this, source, selector);
    if (selector !== CONDITIONS || !this.#sharesTableWith(source)) return this;
    return addOptions(this, { forMixins: optionsOf(source).forMixins });
  }

  /** @internal A graph write reads and writes its own table through child queries. */
  childQueryOf(parent: object | undefined, options?: unknown): this {
    base.childQueryOf.call(this, parent, options);
    const forMixins = parent && optionsOf(parent).forMixins;
    if (!forMixins || !internalsOf(parent).has(GRAPH_WRITE) || !this.#sharesTableWith(parent))
      return this;
    return addOptions(this, forSameRows(forMixins));
  }

  /** @internal For `asFindQuery()` in hooks. */
  toFindQuery(): this {
    const query = base.toFindQuery.call(this) as unknown as this;
    return addOptions(query, { forMixins: { expectedVersion: undefined, onStamped: undefined } });
  }

  /** @internal Objection joins the bare table instead of a query that says nothing more. */
  isSelectAll(): boolean {
    const { forMixins, allTenants } = optionsOf(this);
    return !forMixins && !allTenants && base.isSelectAll.call(this);
  }

  /** @internal */
  executeOnBuildKnex(given: Knex.QueryBuilder): Knex.QueryBuilder {
    const { forMixins, allTenants } = optionsOf(this);
    if (allTenants && !currentScope().allTenants) {
      throw new UnsupportedQueryError(
        'acrossTenants() covers a whole statement. Call it on the outermost query.',
      );
    }
    refuseLimitOnJoinedGraph(this as never);
    const query = base.executeOnBuildKnex.call(this, given);
    if (!internalsOf(this).isPartial()) setDefinition(query, tableBehind(this));
    else if (this.hasWithGraph()) markLoadsGraph(query);
    if (!forMixins) return query;
    if (hasUndefinedSource(query)) {
      throw new UnsupportedQueryError(
        'An option such as withDeleted() would have no effect after from(). Call it on the query that names the table.',
      );
    }
    addQueryOptions(query, forMixins);
    return query;
  }

  #sharesTableWith(other: object): boolean {
    return other instanceof OptionBuilder && tableBehind(other) === tableBehind(this);
  }
}

// Not in a static block, where tsc's output reads the class through an alias that is not yet set.
refuseMethods(OptionBuilder.prototype);

/** The options for a further query on the rows of a write, whatever the write did to them. */
function forSameRows({ expectedVersion, onStamped, deleted, ...rest }: QueryOptions): Options {
  return { forMixins: { ...rest, deleted: deleted && 'include' } };
}
