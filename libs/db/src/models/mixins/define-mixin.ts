import type { Knex } from 'knex';
import type { Columns, RowOf } from '../../schema/columns/column.ts';
import type { Row } from '../../work/statement.ts';
import type { TableClass } from '../define-table.ts';

/** What one query asks of the mixins, through `query.mixinOptions({ … })`. */
export type QueryOptions = Readonly<Record<string, unknown>>;

export interface MixinContext {
  /** The table as `schema.name`. */
  readonly table: string;
  readonly operation: 'select' | 'insert' | 'update' | 'delete';
  readonly options: QueryOptions;
  /** The values that the caller passed. Those for mixin columns are dropped unless returned. */
  readonly given: Row;
  /** A column as this query has to name it, for a `??` placeholder. */
  ref(field: string): string;
  sql(text: string, bindings?: readonly Knex.RawBinding[]): Knex.Raw;
}

type Stamps<C extends Columns> = { [K in keyof C]?: RowOf<C>[K] | Knex.Raw };

export interface MixinRules<C extends Columns = Columns> {
  readonly name: string;
  readonly columns: C;
  /** Puts the table's changes on the change feed. */
  readonly recordsChanges?: boolean;
  /** The condition that rows must meet to be read, updated or deleted. */
  filter?(context: MixinContext): Knex.Raw | undefined;
  onInsert?(context: MixinContext): Stamps<C> | undefined;
  onUpdate?(context: MixinContext): Stamps<C> | undefined;
  /** Returning values turns the delete into an update. */
  onDelete?(context: MixinContext): Stamps<C> | undefined;
}

type Extended<Base extends TableClass, Added> = TableClass<
  Base['~types']['own'],
  Base['~types']['added'] & Added
>;

/** An ordinary function from a model class to one with more columns and rules. */
export interface Mixin<Added = unknown> {
  <Base extends TableClass>(base: Base): Extended<Base, Added>;
  readonly '~added'?: Added;
}

export function defineMixin<C extends Columns>(rules: MixinRules<C>): Mixin<Readonly<RowOf<C>>> {
  return ((base: TableClass) => {
    base.table.addMixin(rules as MixinRules);
    return class extends base {};
  }) as Mixin<Readonly<RowOf<C>>>;
}

type AddedBy<Mixins> = Mixins extends [{ readonly '~added'?: infer Added }, ...infer Rest]
  ? Added & AddedBy<Rest>
  : unknown;

/** Applies mixins to a table. Their order makes no difference. */
export function compose<Base extends TableClass, Mixins extends Mixin[]>(
  base: Base,
  ...mixins: Mixins
): Extended<Base, AddedBy<Mixins>> {
  return mixins.reduce<TableClass>((model, mixin) => mixin(model), base) as never;
}
