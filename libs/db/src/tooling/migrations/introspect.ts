import type { Knex } from 'knex';
import { KEY_SUFFIX, WORDS_SUFFIX } from '../../schema/listing.ts';
import { type RuleShape, type SchemaShape, SECURITY, SECURITY_RULE } from './shape.ts';

const TABLES = `
  with tables as (
    select c.oid, c.relname, c.relrowsecurity and c.relforcerowsecurity as secured, n.nspname
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where n.nspname = ? and c.relkind in ('r', 'p') and c.relname not like 'custom\\_%'
      and c.relname not like '%${WORDS_SUFFIX}'
  )`;

const DEPENDENTS = `
  select distinct coalesce(
    'the view ' || (select ev_class::regclass::text from pg_rewrite where oid = objid and classid = 'pg_rewrite'::regclass),
    pg_describe_object(classid, objid, 0)
  )
  from pg_depend
  where refclassid = 'pg_class'::regclass and refobjid = attrelid and refobjsubid = attnum and deptype = 'n'
    and classid = any('{pg_rewrite,pg_policy,pg_trigger,pg_attrdef,pg_proc}'::regclass[])
    and pg_describe_object(classid, objid, 0) !~ '${KEY_SUFFIX}|${WORDS_SUFFIX}'
  order by 1`;

const COLUMNS = `${TABLES}
  select relname, secured, attname, format_type(atttypid, atttypmod) as type, attnotnull,
    pg_get_expr(adbin, adrelid) as fallback, array(${DEPENDENTS}) as dependents
  from tables
  join pg_attribute on attrelid = tables.oid and attnum > 0 and not attisdropped
    and attname not like '%${KEY_SUFFIX}'
  left join pg_attrdef on adrelid = attrelid and adnum = attnum
  order by relname, attnum`;

const columnNames = (numbers: string): string => `array(
  select attname::text from unnest(${numbers}) with ordinality as key(number, position)
  left join pg_attribute on attrelid = tables.oid and attnum = number order by position
)`;

const RULES = `${TABLES}
  select relname, conname as name, case contype when 'f' then 'foreignKey' else 'constraint' end as kind,
    pg_get_constraintdef(c.oid) as body, contype in ('p', 'u') as is_unique, ${columnNames('conkey')} as columns,
    (select relname from pg_class where oid = confrelid) as parent
  from tables join pg_constraint c on conrelid = tables.oid and contype in ('p', 'u', 'c', 'f', 'x')
  union all
  select tables.relname, i.relname, 'index', substring(pg_get_indexdef(indexrelid) from ' (USING .*)'),
    indisunique, ${columnNames('indkey')}, null
  from tables join pg_index on indrelid = tables.oid join pg_class i on i.oid = indexrelid
  where not exists (select from pg_constraint where conindid = indexrelid and contype <> 'f')
  union all
  select relname, policyname, 'policy', format('as %s for %s', permissive, cmd)
      || coalesce(' using (' || qual || ')', '') || coalesce(' with check (' || with_check || ')', ''),
    false, '{}', null
  from tables join pg_policies on schemaname = nspname and tablename = relname
  order by 1, 2`;

// What these are made from cannot change its type, so the types are part of their fingerprints.
const DERIVED = `${TABLES}
  select relname, key.attname as name, 'keyColumn' as kind, pg_get_expr(adbin, adrelid) as body,
    (select string_agg(format_type(atttypid, atttypmod), ' ') from pg_depend
      join pg_attribute on attrelid = refobjid and attnum = refobjsubid and attnum <> key.attnum
      where classid = 'pg_attrdef'::regclass and objid = pg_attrdef.oid) as sources
  from tables
  join pg_attribute key on attrelid = tables.oid and attname like '%${KEY_SUFFIX}'
  join pg_attrdef on adrelid = attrelid and adnum = attnum
  union all
  select relname, tgname, 'wordIndex',
    string_agg(attname, ', ' order by attname) filter (where attname not in ('id', 'tenant_id')),
    string_agg(attname || ' ' || format_type(atttypid, atttypmod), ' ' order by attname)
      || encode(tgargs, 'escape')
  from tables
  join pg_trigger on tgrelid = tables.oid and tgname like '%${WORDS_SUFFIX}'
  join pg_attribute on attrelid = tables.oid and attnum = any(tgattr)
  group by relname, tgname, tgargs`;

const RELATIONS = `
  select relname from pg_class join pg_namespace on pg_namespace.oid = relnamespace where nspname = ?`;

/** Reads one schema. What is named `custom_…` is left to hand-written migrations. */
export async function introspect(knex: Knex, schema: string): Promise<SchemaShape> {
  const shape: SchemaShape = new Map();
  for (const row of (await knex.raw(COLUMNS, [schema])).rows) {
    const table = shape.get(row.relname) ?? { columns: new Map(), rules: new Map() };
    shape.set(row.relname, table);
    const fallback = row.fallback ?? undefined;
    table.columns.set(row.attname, {
      type: row.type,
      nullable: !row.attnotnull,
      default: fallback,
      fingerprint: fallback,
      dependents: row.dependents,
    });
    if (row.secured) table.rules.set(SECURITY_RULE, SECURITY);
  }
  for (const row of (await knex.raw(RULES, [schema])).rows) {
    const { kind, body, is_unique: unique, columns, parent } = row;
    const rule: RuleShape = {
      kind,
      body,
      unique,
      columns,
      parent,
      fingerprint: `${unique} ${body}`,
    };
    if (!row.name.startsWith('custom_')) shape.get(row.relname)?.rules.set(row.name, rule);
  }
  for (const { relname, name, kind, body, sources } of (await knex.raw(DERIVED, [schema])).rows) {
    shape.get(relname)?.rules.set(name, { kind, body, fingerprint: `${name} ${body} ${sources}` });
  }
  return shape;
}

/** Tables, indexes, views and sequences, which all share one namespace. */
export async function relationNames(knex: Knex, schema: string): Promise<string[]> {
  const { rows } = await knex.raw(RELATIONS, [schema]);
  return rows.map(({ relname }: { relname: string }) => relname);
}
