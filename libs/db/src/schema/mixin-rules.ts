import type { Knex } from 'knex';
import type { Columns, RowOf } from './columns/column.ts';
import type { Row } from './row.ts';

/** What one query asks of the mixins, through `query.mixinOptions({ … })`. */
export type QueryOptions = Readonly<Record<string, unknown>>;

/** What a mixin's functions get to know about the query that is being compiled. */
export interface MixinContext {
  /** The table as `schema.name`. */
  readonly table: string;
  /** The kind of statement. A soft delete is `delete` for `filter`, and `update` for `onUpdate`. */
  readonly operation: 'select' | 'insert' | 'update' | 'delete';
  /** What the query passed to `mixinOptions()`. */
  readonly options: QueryOptions;
  /**
   * The values that the caller passed, in `onInsert` and `onUpdate`. Those for mixin columns are
   * dropped unless returned.
   */
  readonly given: Row;
  /** A column as this query has to name it, for a `??` placeholder. */
  ref(field: string): string;
  /** Creates raw SQL, with `?` for each value and `??` for each name in `bindings`. */
  sql(text: string, bindings?: readonly Knex.RawBinding[]): Knex.Raw;
}

type Stamps<C extends Columns> = { [K in keyof C]?: RowOf<C>[K] | Knex.Raw };

export interface MixinRules<C extends Columns = Columns> {
  /** Names the mixin in comparisons of two definitions of one table. It has no other effect. */
  readonly name: string;
  /** The columns that it adds. Only mixins can write them. */
  readonly columns: C;
  /** Puts the table's changes on the change feed. Default: false. */
  readonly recordsChanges?: boolean;
  /** Returns the condition that rows must meet to be read, updated or deleted, if any. */
  filter?(context: MixinContext): Knex.Raw | undefined;
  /** Returns values for its columns in each new row. */
  onInsert?(context: MixinContext): Stamps<C> | undefined;
  /** Returns values for its columns in each update, merge and soft delete. */
  onUpdate?(context: MixinContext): Stamps<C> | undefined;
  /**
   * Returns values for its columns to turn a delete into an update, or nothing to let it go ahead.
   */
  onDelete?(context: MixinContext): Stamps<C> | undefined;
}

/** What a built-in mixin adds that other code, such as migrations or `withDeleted()`, builds on. */
export type Feature = 'audit' | 'optimisticLocking' | 'softDeletes' | 'tenancy';

export interface MixinTraits {
  readonly feature: Feature;
  /** Its SQL varies with nothing but the tenant and the query's options, so it may be cached. */
  readonly hasCacheableSql: boolean;
}

/** Not exported from the package, so only built-in mixins can declare traits. */
export const TRAITS = Symbol('mixin traits');

export interface MixinDefinition<C extends Columns = Columns> extends MixinRules<C> {
  readonly [TRAITS]?: MixinTraits;
}
