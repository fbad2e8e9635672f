import type { Columns, RowOf } from '../../schema/columns/column.ts';
import {
  type MixinDefinition,
  type MixinRules,
  type MixinTraits,
  TRAITS,
} from '../../schema/mixin-rules.ts';
import type { TableClass, TableModel } from '../define-table.ts';

/** `TableClass` without its instances, whose check would evaluate relations that name each other. */
type Composable = Omit<typeof TableModel, 'prototype'> & {
  readonly '~types': { own: Columns; added: unknown };
};

type Extended<Base extends Composable, Added> = TableClass<
  Base['~types']['own'],
  Base['~types']['added'] & Added
>;

/** An ordinary function from a model class to one with more columns and rules. */
export interface Mixin<Added = unknown> {
  <Base extends TableClass>(base: Base): Extended<Base, Added>;
  readonly '~added'?: Added;
}

/**
 * Creates a mixin: columns, a filter and values that apply to every query on a table, through
 * Objection or Knex.
 *
 * @example
 * ```ts
 * import { column, defineMixin } from '@mortise/db';
 *
 * export const Archivable = defineMixin({
 *   name: 'Archivable',
 *   columns: { archivedAt: column.timestamp().nullable() },
 *   filter: ({ options, ref, sql }) =>
 *     options.withArchived ? undefined : sql('?? is null', [ref('archivedAt')]),
 *   onUpdate: ({ options }) => (options.archive ? { archivedAt: new Date() } : undefined),
 * });
 * ```
 */
export function defineMixin<C extends Columns>(rules: MixinRules<C>): Mixin<Readonly<RowOf<C>>> {
  return ((base: TableClass) => {
    base.table.addMixin(rules as MixinRules);
    return class extends base {};
  }) as Mixin<Readonly<RowOf<C>>>;
}

export function defineBuiltInMixin<C extends Columns>(
  traits: MixinTraits,
  rules: MixinRules<C>,
): Mixin<Readonly<RowOf<C>>> {
  const definition: MixinDefinition<C> = { ...rules, [TRAITS]: traits };
  return defineMixin(definition);
}

type AddedBy<Mixins> = Mixins extends [{ readonly '~added'?: infer Added }, ...infer Rest]
  ? Added & AddedBy<Rest>
  : unknown;

/**
 * Applies mixins to a table, and returns the model class to extend. Their order makes no
 * difference.
 *
 * @throws DbError `invalid_model` if a mixin adds a column that the table has already.
 *
 * @example
 * ```ts
 * import { Audited, column, compose, defineTable, MultiTenant, SoftDeletes } from '@mortise/db';
 *
 * const TaskTable = defineTable('tasks', 'task', { title: column.string(80) });
 *
 * export class Task extends compose(TaskTable, Audited, MultiTenant, SoftDeletes) {}
 * ```
 */
export function compose<Base extends Composable, Mixins extends Mixin[]>(
  base: Base,
  ...mixins: Mixins
): Extended<Base, AddedBy<Mixins>> {
  return mixins.reduce<TableClass>((model, mixin) => mixin(model), base as never) as never;
}
