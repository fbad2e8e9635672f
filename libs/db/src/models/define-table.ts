import type { Knex } from 'knex';
import { Model, type Pojo, type TableMetadata } from 'objection';
import { currentKnex } from '../database/database.ts';
import type { Columns, RowOf } from '../schema/columns/column.ts';
import { isSql } from '../schema/columns/column-value.ts';
import { checkJson } from '../schema/columns/json.ts';
import { Table, type TableOptions } from '../schema/table.ts';
import { TableQuery } from './table-query.ts';

/** An Objection model that takes its connection from the scope. */
export class TableModel extends Model {
  declare static readonly table: Table;
  static override QueryBuilder = TableQuery as typeof Model.QueryBuilder;
  static override jsonColumnFormat = 'json' as const;

  declare QueryBuilderType: TableQuery<this>;
  /** Only a type: the columns that callers write. */
  declare readonly $columns: Record<never, never>;
  declare id: string;

  static override knex(): Knex {
    // biome-ignore lint/complexity/noThisInStatic: each subclass has its own table
    return currentKnex(this.table.schema);
  }

  /** An id is text even where the column is an integer, as it is in an address. */
  override $parseDatabaseJson(json: Pojo): Pojo {
    const row = super.$parseDatabaseJson(json);
    if (typeof row.id === 'number') row.id = String(row.id);
    return row;
  }

  /** Objection is about to stringify the JSON fields, which would hide what is wrong with them. */
  override $formatDatabaseJson(json: Pojo): Pojo {
    const { columns } = (this.constructor as typeof TableModel).table;
    for (const [key, value] of Object.entries(json)) {
      // In a patch, `data:some.path` names a part of a JSON column.
      const [field = key] = key.split(':');
      if (columns.get(field)?.type.kind === 'json' && !isSql(value)) checkJson(value, field);
    }
    return super.$formatDatabaseJson(json);
  }

  static override tableMetadata(): TableMetadata {
    // biome-ignore lint/complexity/noThisInStatic: each subclass has its own table
    return { columns: [...this.table.columns.keys()] };
  }
}

export type TableClass<Own extends Columns = Record<never, never>, Added = unknown> = Omit<
  typeof TableModel,
  'prototype'
> & {
  new (): TableModel & RowOf<Own> & Added & { readonly $columns: Own };
  readonly '~types': { own: Own; added: Added };
};

type MixinField = 'createdAt' | 'updatedAt' | 'createdBy' | 'updatedBy' | 'deletedAt';

/** Declares a table once, for its types and its migration. It gets a UUIDv7 `id`. */
export function defineTable<Own extends Columns>(
  schema: string,
  name: string,
  columns: Own,
  options: TableOptions<(keyof Own & string) | 'id' | MixinField> = {},
): TableClass<Own> {
  const table = new Table(schema, name, columns, options);
  class Defined extends TableModel {
    static override readonly table = table;
    static override tableName = table.fullName;
    static override jsonAttributes = Object.keys(columns).filter(
      (field) => columns[field]?.definition.type.kind === 'json',
    );
  }
  return Defined as unknown as TableClass<Own>;
}
