import type { Knex } from 'knex';
import { Model, type Pojo, type TableMetadata } from 'objection';
import { currentKnex } from '../database/database.ts';
import type { Columns, RowOf } from '../schema/columns/column.ts';
import { isSql } from '../schema/columns/column-value.ts';
import { checkJson } from '../schema/columns/json.ts';
import { type Fields, Table, type TableOptions } from '../schema/table.ts';
import { relationMappingsOf } from './relations/relation-mappings.ts';
import type { ColumnsIn, RelationProperties } from './relations/relation-types.ts';
import { TableQuery } from './table-query.ts';

/** The base class of every model: an Objection model that takes its connection from the scope. */
export class TableModel extends Model {
  /** The definition of the table: its name, columns and mixins. */
  declare static readonly table: Table;
  /** Makes `query()` return a `TableQuery`. */
  static override QueryBuilder = TableQuery as typeof Model.QueryBuilder;
  /** Tells Objection that the driver returns JSON columns already parsed. */
  static override jsonColumnFormat = 'json' as const;

  /** Only a type: what `query()` returns. */
  declare QueryBuilderType: TableQuery<this>;
  /** Only a type: the columns that callers write. */
  declare readonly $columns: Record<never, never>;
  /** The primary key: a UUIDv7, unless the table is `existing`. */
  declare id: string;

  /** Knex for the database in scope that holds this table. */
  static override knex(): Knex {
    // biome-ignore lint/complexity/noThisInStatic: each subclass has its own table
    return currentKnex(this.table.schema);
  }

  /** Makes the id a string even where the column is an integer, as it is in a URL. */
  override $parseDatabaseJson(json: Pojo): Pojo {
    const row = super.$parseDatabaseJson(json);
    if (typeof row.id === 'number') row.id = String(row.id);
    return row;
  }

  /**
   * Checks the JSON fields before Objection stringifies them, which would hide what is wrong.
   *
   * @throws ConstraintError for a value that JSON cannot hold.
   */
  override $formatDatabaseJson(json: Pojo): Pojo {
    const { columns } = (this.constructor as typeof TableModel).table;
    for (const [key, value] of Object.entries(json)) {
      // In a patch, `data:some.path` names a part of a JSON column.
      const [field = key] = key.split(':');
      if (columns.get(field)?.type.kind === 'json' && !isSql(value)) checkJson(value, field);
    }
    return super.$formatDatabaseJson(json);
  }

  /** Gives Objection the columns from the definition, so that it need not ask the database. */
  static override tableMetadata(): TableMetadata {
    // biome-ignore lint/complexity/noThisInStatic: each subclass has its own table
    return { columns: [...this.table.columns.keys()] };
  }
}

/**
 * A model class as `defineTable` and `compose` return it, with its `Own` columns and the fields
 * `Added` by mixins.
 */
export type TableClass<Own extends Columns = Record<never, never>, Added = unknown> = Omit<
  typeof TableModel,
  'prototype'
> & {
  new (): TableModel & RowOf<Own> & Added & { readonly $columns: Own };
  readonly '~types': { own: Own; added: Added };
};

const models = new WeakMap<Table, typeof TableModel>();

type MixinField = 'createdAt' | 'updatedAt' | 'createdBy' | 'updatedBy' | 'deletedAt';

/**
 * Declares a table once, for its types and its migration, and returns its model class. It gets a
 * UUIDv7 `id`. `schema` is the module's name in snake_case.
 *
 * @throws DbError `invalid_model` if the schema or the name is not snake_case, or a column is not
 * camelCase or is called `id`.
 *
 * @example
 * ```ts
 * import { column, compose, defineTable, MultiTenant } from '@mortise/db';
 *
 * const TaskTable = defineTable(
 *   'tasks',
 *   'task',
 *   { title: column.string(80), done: column.boolean().default(false) },
 *   { indexes: [['done', 'title']] },
 * );
 *
 * export class Task extends compose(TaskTable, MultiTenant) {}
 * ```
 */
export function defineTable<Own extends Columns>(
  schema: string,
  name: string,
  columns: Own,
  options?: TableOptions<(keyof Own & string) | 'id' | MixinField>,
): TableClass<Own>;
/**
 * Declares a table whose fields include relations, such as `belongsTo`, and returns its model class.
 *
 * @throws DbError `invalid_model` if the schema or the name is not snake_case, or a field is not
 * camelCase or is called `id`.
 */
export function defineTable<Own extends Fields>(
  schema: string,
  name: string,
  fields: Own,
  options?: TableOptions<(keyof ColumnsIn<NoInfer<Own>> & string) | 'id' | MixinField>,
): TableClass<ColumnsIn<Own>, RelationProperties<Own>>;
export function defineTable(
  schema: string,
  name: string,
  fields: Fields,
  options: TableOptions = {},
): unknown {
  const table = new Table(schema, name, fields, options);
  class Defined extends TableModel {
    static override readonly table = table;
    static override tableName = table.fullName;
    static override jsonAttributes = [...table.columns].flatMap(([field, { type }]) =>
      type.kind === 'json' ? field : [],
    );
  }
  if (table.declaredRelations.size > 0) Defined.relationMappings = () => relationMappingsOf(table);
  models.set(table, Defined);
  return Defined;
}

/** The class that `defineTable` returned for a table. */
export function baseModelOf(table: Table): typeof TableModel {
  return models.get(table) as typeof TableModel;
}
