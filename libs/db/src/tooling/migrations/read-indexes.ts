import type { Knex } from 'knex';
import { TEXT_SUPPORT_SQL } from '../../driver/text-support.ts';

/** A B-tree index as PostgreSQL has it, whatever its name. */
export interface StoredIndex {
  /** The table's name with its schema. */
  readonly table: string;
  readonly keys: readonly IndexKey[];
  /** The condition of a partial index, as PostgreSQL writes it. */
  readonly condition: string | null;
}

export interface IndexKey {
  /** Null for an expression. */
  readonly column: string | null;
  /** `column` if it is the column's own collation, or the column has none. */
  readonly collation: 'alphabetical' | 'column' | 'other';
  /** False for an operator class such as `text_pattern_ops`, which sorts in another order. */
  readonly hasDefaultOperators: boolean;
  /** Whether it sorts null above every value, as a query does by default. */
  readonly hasNullsHigh: boolean;
}

const INDEXES = `
  select nspname || '.' || t.relname as "table", pg_get_expr(indpred, indrelid) as condition, (
    select json_agg(json_build_object(
      'column', attname,
      'collation', case
        when indcollation[n] = to_regcollation(coalesce(support.collation, '"default"')) then 'alphabetical'
        when indcollation[n] = attcollation then 'column'
        else 'other'
      end,
      'hasDefaultOperators', opcdefault,
      'hasNullsHigh', indoption[n] in (0, 3)
    ) order by n)
    from generate_series(0, indnkeyatts - 1) n
    join pg_opclass on pg_opclass.oid = indclass[n]
    left join pg_attribute on attrelid = indrelid and attnum = indkey[n]
  ) as keys
  from (${TEXT_SUPPORT_SQL}) support, pg_index
  join pg_class t on t.oid = indrelid
  join pg_namespace on pg_namespace.oid = t.relnamespace
  join pg_class i on i.oid = indexrelid
  join pg_am on pg_am.oid = i.relam
  where amname = 'btree' and indisvalid and nspname !~ '^pg_'`;

/** Reads the indexes of all schemas, hand-written ones included. */
export async function readIndexes(knex: Knex): Promise<StoredIndex[]> {
  return (await knex.raw(INDEXES)).rows;
}
