import { quote } from '../../schema/naming.ts';
import { DEFAULT_TENANT } from '../../work/scope.ts';
import { conversionOf } from './conversions.ts';
import type { Step } from './diff.ts';
import { isTenantColumn, type Risk } from './risks.ts';
import { createRuleSql, dropRuleSql, type PlacedRule, renameRuleSql } from './rule-sql.ts';
import type { ColumnShape } from './shape.ts';

export interface Draft {
  readonly up: readonly Step[];
  readonly down: readonly Step[];
  risksOfStep?(step: Step): Risk[];
  /** For indexes alone: built and dropped outside a transaction, without blocking writes. */
  readonly concurrently?: boolean;
}

/** Writes the steps as the source of a Knex migration. */
export function renderMigration(
  schema: string,
  { up, down, risksOfStep, concurrently = false }: Draft,
): string {
  const upLines = up.flatMap((step) => [
    ...(risksOfStep?.(step) ?? []).map(
      ({ losesData, message }) => `// ${losesData ? 'DESTRUCTIVE' : 'CHECK'}: ${message}`,
    ),
    ...renderStep(schema, step, concurrently),
  ]);
  const downLines = down.flatMap((step) => renderStep(schema, step, concurrently));
  const body = (lines: string[]) => lines.map((line) => `  ${line}\n`).join('');
  const hasWordIndex = up.some((step) => 'rule' in step && step.rule.kind === 'wordIndex');
  const imports = hasWordIndex ? '{ addWordIndex, dropWordIndex, type Knex }' : 'type { Knex }';
  return (
    `import ${imports} from '@mortise/db';\n\n` +
    (concurrently ? 'export const config = { transaction: false };\n\n' : '') +
    `export async function up(knex: Knex): Promise<void> {\n${body(upLines)}}\n\n` +
    `export async function down(knex: Knex): Promise<void> {\n${body(downLines)}}\n`
  );
}

function renderStep(schema: string, step: Step, concurrently: boolean): string[] {
  const builder = `await knex.schema.withSchema('${schema}')`;
  const target = `${quote(schema)}.${quote(step.table)}`;
  const block = (method: string, lines: string[]) => [
    `${builder}.${method}(${text(step.table)}, (table) => {`,
    ...lines.map((line) => `  ${line};`),
    '});',
  ];
  if ('rule' in step && step.rule.kind === 'wordIndex') return [renderWordIndex(schema, step)];
  switch (step.do) {
    case 'createTable':
      return block(
        'createTable',
        [...step.shape.columns].map(([name, column]) => renderColumn(name, column)),
      );
    case 'dropTable':
      return [`${builder}.dropTable(${text(step.table)});`];
    case 'renameTable':
    case 'renameColumn':
      return raw(renameSql(schema, step));
    case 'addColumn':
      if (!isTenantColumn(step)) return block('alterTable', [renderColumn(step.name, step.column)]);
      // The rows from before tenancy go to the default tenant.
      return [
        ...block('alterTable', [
          renderColumn(step.name, { ...step.column, default: `'${DEFAULT_TENANT}'` }),
        ]),
        ...raw(`alter table ${target} alter column tenant_id drop default`),
      ];
    case 'dropColumn':
      return block('alterTable', [`table.dropColumn(${text(step.name)})`]);
    case 'alterColumn':
      return [
        ...alterations(step.name, step.from, step.to).flatMap((change) =>
          raw(`alter table ${target} alter column ${quote(step.name)} ${change}`),
        ),
        // A new type discards the column's statistics, and the planner would be left to guess.
        ...(step.from.type === step.to.type ? [] : raw(`analyze ${target} (${quote(step.name)})`)),
      ];
    case 'addRule':
      return raw(createRuleSql(schema, step, concurrently));
    case 'dropRule':
      return raw(dropRuleSql(schema, step, concurrently));
    case 'renameRule':
      return raw(renameRuleSql(schema, step, step.to));
  }
}

function renderWordIndex(schema: string, step: Step & PlacedRule): string {
  const table = text(`${schema}.${step.table}`);
  if (step.do === 'dropRule') return `await dropWordIndex(knex, ${table});`;
  const columns = step.rule.body.split(', ').map(text).join(', ');
  return `await addWordIndex(knex, ${table}, [${columns}]);`;
}

export function renameSql(schema: string, step: Step & { to: string; name?: string }): string {
  const column = step.name ? `column ${quote(step.name)} ` : '';
  return `alter table ${quote(schema)}.${quote(step.table)} rename ${column}to ${quote(step.to)}`;
}

function renderColumn(name: string, column: ColumnShape): string {
  const [, base, size = ''] = /^(.*?)(?:\((.*)\).*)?$/.exec(column.type) ?? [];
  const calls: Record<string, string> = {
    'character varying': size && `string(${text(name)}, ${size})`,
    numeric: size && `decimal(${text(name)}, ${size.replace(',', ', ')})`,
    timestamp: column.type.endsWith('with time zone')
      ? `timestamp(${text(name)}, { precision: ${size} })`
      : '',
    bigint: `bigInteger(${text(name)})`,
  };
  const isPlain = /^(text|integer|boolean|date|uuid|jsonb)$/.test(column.type);
  const call = isPlain
    ? `${column.type}(${text(name)})`
    : calls[base ?? ''] || `specificType(${text(name)}, ${text(column.type)})`;
  // Knex scans a default for placeholders twice.
  const fallback =
    column.default === undefined
      ? ''
      : `.defaultTo(knex.raw(${text(escapePlaceholders(escapePlaceholders(column.default)))}))`;
  return `table.${call}${column.nullable ? '' : '.notNullable()'}${fallback}`;
}

function alterations(name: string, from: ColumnShape, to: ColumnShape): string[] {
  const retyped = from.type !== to.type;
  const resetsDefault = retyped || from.fingerprint !== to.fingerprint;
  const { using } = conversionOf(from.type, to.type);
  return [
    resetsDefault && from.default !== undefined && 'drop default',
    retyped && `type ${to.type}${using ? ` using ${using.replace('$', () => quote(name))}` : ''}`,
    resetsDefault && to.default !== undefined && `set default ${to.default}`,
    from.nullable !== to.nullable && `${to.nullable ? 'drop' : 'set'} not null`,
  ].filter((change) => change !== false);
}

function raw(sql: string): string[] {
  const template = escapePlaceholders(sql).replace(/[\\`]|\$(?=\{)/g, '\\$&');
  if (!sql.includes('\n')) return [`await knex.raw(\`${template}\`);`];
  // Indenting would change a value that itself holds a line break.
  const lines = template.split(/\n(?=(?:[^']*'[^']*')*[^']*$)/);
  return ['await knex.raw(`', ...lines.map((line) => `  ${line}`), '`);'];
}

/** Knex reads every question mark as a placeholder. */
export function escapePlaceholders(sql: string): string {
  return sql.replaceAll('?', '\\?');
}

function text(value: string): string {
  return /^[\w ().,-]*$/.test(value) ? `'${value}'` : JSON.stringify(value);
}
