import pg from 'pg';
import { ConstraintError } from '../../errors/errors.ts';
import type { ColumnDefinition, ColumnType } from '../../schema/columns/column.ts';
import { toColumnValue } from '../../schema/columns/column-value.ts';
import { serializeJson } from '../../schema/columns/json.ts';
import { columnList, indexesOf, namesOf } from '../../schema/constraints.ts';
import { keyColumnOf, wordIndexedFields, wordTableName } from '../../schema/listing.ts';
import { quote, snakeCase } from '../../schema/naming.ts';
import { withImplicitTables } from '../../schema/relations.ts';
import type { Table } from '../../schema/table.ts';
import {
  type ColumnShape,
  type RuleShape,
  type SchemaShape,
  SECURITY,
  SECURITY_RULE,
} from './shape.ts';
import { IN_TENANT } from './tenant-policy.ts';

/** The rules come under their fallback names, which cannot collide. */
export function describeModels(declared: readonly Table[]): SchemaShape {
  const tables = withImplicitTables(declared);
  return new Map(
    tables
      .filter(({ options }) => !options.existing)
      .map((table) => {
        const columns = [...table.columns].map(
          ([field, column]) => [snakeCase(field), describeColumn(table, field, column)] as const,
        );
        return [table.name, { columns: new Map(columns), rules: describeRules(table, tables) }];
      }),
  );
}

function describeColumn(table: Table, field: string, column: ColumnDefinition): ColumnShape {
  try {
    return {
      type: sqlType(column.type),
      nullable: !!column.nullable,
      default: sqlDefault(field, column),
    };
  } catch (error) {
    if (!(error instanceof ConstraintError)) throw error;
    throw table.definitionError(`the default of ${error.message.slice(0, -1)}`);
  }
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

function sqlDefault(
  field: string,
  { type, default: value, defaultsToNow }: ColumnDefinition,
): string | undefined {
  if (defaultsToNow) return 'now()';
  if (value === undefined || value === null) return undefined;
  if (type.kind === 'json') return literal(serializeJson(value, field));
  const checked = String(toColumnValue({ field, type }, value));
  return typeof value === 'string' || value instanceof Date ? literal(checked) : checked;
}

function literal(text: string): string {
  return pg.escapeLiteral(text).trim();
}

function describeRules(table: Table, tables: readonly Table[]): Map<string, RuleShape> {
  const rules = new Map<string, RuleShape>();
  const constrain = (kind: RuleShape['kind'], fields: string[], suffix: string, body: string) => {
    const { name, fallbackName } = namesOf(table, fields, suffix);
    rules.set(fallbackName, { kind, body, preferredName: name });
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
    if (type.kind === 'reference') {
      const parent = tables.find(({ name }) => name === type.table) ?? table.referencedBy(type);
      constrain('foreignKey', [field], 'fkey', foreignKey(table, field, type, parent));
    }
  }
  for (const field of table.columns.keys()) {
    const key = keyColumnOf(table, field);
    if (key)
      rules.set(key, { kind: 'keyColumn', body: `${quote(snakeCase(field))}::double precision` });
  }
  const searched = wordIndexedFields(table).map(snakeCase);
  if (searched.length > 0)
    rules.set(wordTableName(table.name), { kind: 'wordIndex', body: searched.join(', ') });
  for (const { name, fallbackName, unique, fields, target } of indexesOf(table)) {
    const unknown = fields.find((field) => !table.columns.has(field));
    if (unknown) throw table.definitionError(`an index names "${unknown}", which is not a column`);
    if (!rules.has(fallbackName))
      rules.set(fallbackName, { kind: 'index', body: target, unique, preferredName: name });
  }
  if (table.isTenantOwned) {
    rules.set(SECURITY_RULE, SECURITY);
    rules.set('tenant_isolation', { kind: 'policy', body: `using (\n  ${IN_TENANT}\n)` });
  }
  return rules;
}

function foreignKey(
  table: Table,
  field: string,
  reference: { table: string },
  parent: Table | undefined,
): string {
  if (!parent) {
    throw table.definitionError(
      `${field} refers to "${reference.table}", which is no table of this module. ` +
        "Keep another module's id in column.uuid()",
    );
  }
  if (parent.isTenantOwned && !table.isTenantOwned) {
    throw table.definitionError(
      `${field} refers to a tenant's row, so this model needs MultiTenant too`,
    );
  }
  const shared = parent.isTenantOwned ? ['tenantId'] : [];
  return `foreign key ${columnList([...shared, field])} references ${sqlName(parent)} ${columnList([...shared, 'id'])}`;
}

function sqlName(table: Table): string {
  return `${quote(table.schema)}.${quote(table.name)}`;
}
