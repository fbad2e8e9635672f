import pg from 'pg';
import { ALL_TENANTS_SETTING, TENANT_SETTING } from '../connection/tenant-query.ts';
import type { ColumnDefinition, ColumnType } from '../tables/column.ts';
import { columnList, indexesOf } from '../tables/constraints.ts';
import { constraintName, quote, snakeCase } from '../tables/naming.ts';
import type { Table } from '../tables/table.ts';
import {
  type ColumnShape,
  type RuleShape,
  type SchemaShape,
  SECURITY_RULE,
  securityRule,
} from './shape.ts';

// A reused connection reports an unset value as '', a new one as null. Neither matches a tenant.
// As subqueries, the settings are read once for a statement and not for each row.
const IN_TENANT = `tenant_id = (select nullif(current_setting('${TENANT_SETTING}', true), ''))
  or (select current_setting('${ALL_TENANTS_SETTING}', true) = 'on')`;

export function describeModels(tables: readonly Table[]): SchemaShape {
  return new Map(
    tables
      .filter(({ options }) => !options.existing)
      .map((table) => {
        const columns = [...table.columns].map(
          ([field, column]) => [snakeCase(field), describeColumn(column)] as const,
        );
        return [table.name, { columns: new Map(columns), rules: describeRules(table) }];
      }),
  );
}

function describeColumn(column: ColumnDefinition): ColumnShape {
  return { type: sqlType(column.type), nullable: !!column.nullable, default: sqlDefault(column) };
}

function sqlType(type: ColumnType): string {
  switch (type.kind) {
    case 'string':
      return `character varying(${type.length})`;
    case 'decimal':
      return `numeric(${type.precision},${type.scale})`;
    case 'enum':
      return 'text';
    case 'reference':
      return 'uuid';
    case 'json':
      return 'jsonb';
    case 'timestamp':
      // As precise as a JavaScript date, so that a value read back compares equal.
      return 'timestamp(3) with time zone';
    default:
      return type.kind;
  }
}

function sqlDefault({ type, default: value, defaultsToNow }: ColumnDefinition): string | undefined {
  if (defaultsToNow) return 'now()';
  if (value === undefined || value === null) return undefined;
  if (type.kind === 'json') return literal(JSON.stringify(value));
  if (value instanceof Date) return literal(value.toISOString());
  return typeof value === 'string' ? literal(value) : String(value);
}

function literal(text: string): string {
  return pg.escapeLiteral(text).trim();
}

function describeRules(table: Table): Map<string, RuleShape> {
  const target = sqlName(table);
  const rules = new Map<string, RuleShape>();
  const constrain = (kind: RuleShape['kind'], fields: string[], suffix: string, body: string) => {
    const name = constraintName(table.name, fields, suffix);
    rules.set(name, {
      kind,
      create: `alter table ${target} add constraint ${quote(name)}\n${body}`,
    });
  };

  constrain('constraint', [], 'pkey', 'primary key (id)');
  // References point here, and it serves a tenant's rows newest first.
  if (table.isTenantOwned)
    constrain('constraint', ['tenantId', 'id'], 'key', 'unique (tenant_id, id)');
  for (const [field, { type }] of table.columns) {
    if (type.kind === 'enum') {
      const values = type.values.map(literal).join(', ');
      constrain(
        'constraint',
        [field],
        'check',
        `check (${quote(snakeCase(field))} in (${values}))`,
      );
    }
    if (type.kind === 'reference')
      constrain('foreignKey', [field], 'fkey', foreignKey(table, field, type));
  }
  for (const index of indexesOf(table)) {
    const unknown = index.fields.find((field) => !table.columns.has(field));
    if (unknown) throw table.mistake(`an index names "${unknown}", which is not a column`);
    const create = `create ${index.unique ? 'unique ' : ''}index ${quote(index.name)}\non ${target} ${index.target}`;
    rules.set(index.name, { kind: 'index', create });
  }
  if (table.isTenantOwned) {
    rules.set(SECURITY_RULE, securityRule(target));
    const create = `create policy tenant_isolation on ${target} using (\n  ${IN_TENANT}\n)`;
    rules.set('tenant_isolation', { kind: 'policy', create });
  }
  return rules;
}

function foreignKey(table: Table, field: string, reference: { table: string }): string {
  const parent = table.referencedBy(reference);
  if (!parent) {
    throw table.mistake(
      `${field} refers to "${reference.table}", which is no table of this module. ` +
        "Keep another module's id in column.uuid()",
    );
  }
  if (parent.isTenantOwned && !table.isTenantOwned) {
    throw table.mistake(`${field} refers to a tenant's row, so this model needs MultiTenant too`);
  }
  const shared = parent.isTenantOwned ? ['tenantId'] : [];
  return `foreign key ${columnList([...shared, field])} references ${sqlName(parent)} ${columnList([...shared, 'id'])}`;
}

function sqlName(table: Table): string {
  return `${quote(table.schema)}.${quote(table.name)}`;
}
