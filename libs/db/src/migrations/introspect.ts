import type { Knex } from 'knex';
import { quote } from '../tables/naming.ts';
import { type RuleShape, type SchemaShape, SECURITY_RULE, securityRule } from './shape.ts';

const TABLES = `
  with tables as (
    select c.oid, c.relname, c.relrowsecurity and c.relforcerowsecurity as secured,
      format('%I.%I', n.nspname, c.relname) as target
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where n.nspname = ? and c.relkind in ('r', 'p') and c.relname not like 'custom\\_%'
  )`;

const COLUMNS = `${TABLES}
  select relname, secured, attname, format_type(atttypid, atttypmod) as type, attnotnull,
    pg_get_expr(adbin, adrelid) as fallback
  from tables
  join pg_attribute on attrelid = tables.oid and attnum > 0 and not attisdropped
  left join pg_attrdef on adrelid = attrelid and adnum = attnum
  order by relname, attnum`;

const RULES = `${TABLES}
  select relname, conname as name, case contype when 'f' then 'foreignKey' else 'constraint' end as kind,
    format('alter table %s add constraint %I %s', target, conname, pg_get_constraintdef(c.oid)) as sql
  from tables join pg_constraint c on conrelid = tables.oid and contype in ('p', 'u', 'c', 'f', 'x')
  union all
  select tables.relname, i.relname, 'index', pg_get_indexdef(indexrelid)
  from tables join pg_index on indrelid = tables.oid join pg_class i on i.oid = indexrelid
  where not exists (select from pg_constraint where conindid = indexrelid and contype <> 'f')
  union all
  select relname, policyname, 'policy',
    format('create policy %I on %s as %s for %s', policyname, target, permissive, cmd)
      || coalesce(' using (' || qual || ')', '') || coalesce(' with check (' || with_check || ')', '')
  from tables join pg_policies on format('%I.%I', schemaname, tablename) = target
  order by 1, 2`;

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
    });
    if (row.secured)
      table.rules.set(SECURITY_RULE, securityRule(`${quote(schema)}.${quote(row.relname)}`));
  }
  for (const row of (await knex.raw(RULES, [schema])).rows) {
    const rule: RuleShape = { kind: row.kind, create: row.sql, fingerprint: row.sql };
    if (!row.name.startsWith('custom_')) shape.get(row.relname)?.rules.set(row.name, rule);
  }
  return shape;
}
