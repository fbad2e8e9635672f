import type { Knex } from 'knex';
import { WORDS_SUFFIX } from '../../schema/listing.ts';

/** Every schema that has tables, except PostgreSQL's own and `public`, which is the app's. */
export async function readSchemas(knex: Knex): Promise<string[]> {
  const { rows } = await knex.raw(`
    select distinct nspname from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where relkind in ('r', 'p', 'S') and nspname !~ '^pg_' and nspname not in ('information_schema', 'public')
    order by 1`);
  return rows.map(({ nspname }: { nspname: string }) => nspname);
}

/** The quoted names of all tables and sequences. */
export async function readRelations(knex: Knex): Promise<Set<string>> {
  const { rows } = await knex.raw(`
    select format('%I.%I', nspname, relname) as name
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace where relkind in ('r', 'p', 'S')`);
  return new Set(rows.map(({ name }: { name: string }) => name));
}

/** Each table's stored columns with their types. Word indexes are left out: triggers fill them. */
export async function readTables(
  knex: Knex,
  schemas: string[],
): Promise<Map<string, Map<string, string>>> {
  const { rows } = await knex.raw(
    `
    select format('%I.%I', nspname, relname) as name,
      array_agg(array[quote_ident(attname), format_type(atttypid, atttypmod)] order by attnum) as columns
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped and attgenerated = ''
    where relkind in ('r', 'p') and not relispartition and nspname = any(?)
      and (nspname, relname) <> ('mortise', 'migration') and relname not like '%${WORDS_SUFFIX}'
    group by 1 order by 1`,
    [schemas],
  );
  return new Map(
    rows.map(({ name, columns }: { name: string; columns: [string, string][] }) => [
      name,
      new Map(columns),
    ]),
  );
}

export async function readSequences(
  knex: Knex,
  schemas: string[],
): Promise<Record<string, string>> {
  const { rows } = await knex.raw(
    `
    select coalesce(json_object_agg(format('%I.%I', nspname, sequencename), last_value::text), '{}') as all
    from pg_sequences join pg_namespace on nspname = schemaname
    where last_value is not null and nspname = any(?) and sequencename <> 'migration_position_seq'`,
    [schemas],
  );
  return rows[0].all;
}

export async function readForeignKeys(
  knex: Knex,
  tables: readonly string[],
): Promise<{ drop: string; add: string }[]> {
  const { rows } = await knex.raw(
    `select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
       format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
     from pg_constraint where contype = 'f' and conparentid = 0 and conrelid = any(?::text[]::regclass[])`,
    [[...tables]],
  );
  return rows;
}
