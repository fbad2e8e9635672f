import { DEFAULT_TENANT } from '../scope/scope.ts';
import { quote } from '../tables/naming.ts';
import type { Step } from './diff.ts';
import { riskOf } from './risks.ts';
import type { ColumnShape, RuleShape } from './shape.ts';

/** Writes the steps as the source of a Knex migration. */
export function renderMigration(
  schema: string,
  up: readonly Step[],
  down: readonly Step[],
): string {
  const upLines = up.flatMap((step) => {
    const risk = riskOf(step);
    const flag = risk ? [`// ${risk.losesData ? 'DESTRUCTIVE' : 'CHECK'}: ${risk.message}`] : [];
    return [...flag, ...renderStep(schema, step)];
  });
  const downLines = down.flatMap((step) => renderStep(schema, step));
  const body = (lines: string[]) => lines.map((line) => `  ${line}\n`).join('');
  return (
    `import type { Knex } from '@mortise/db';\n\n` +
    `export async function up(knex: Knex): Promise<void> {\n${body(upLines)}}\n\n` +
    `export async function down(knex: Knex): Promise<void> {\n${body(downLines)}}\n`
  );
}

function renderStep(schema: string, step: Step): string[] {
  const builder = `await knex.schema.withSchema('${schema}')`;
  const target = `${quote(schema)}.${quote(step.table)}`;
  const block = (method: string, lines: string[]) => [
    `${builder}.${method}(${text(step.table)}, (table) => {`,
    ...lines.map((line) => `  ${line};`),
    '});',
  ];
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
      if (step.name !== 'tenant_id')
        return block('alterTable', [renderColumn(step.name, step.column)]);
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
      return alterations(step.name, step.from, step.to).flatMap((change) =>
        raw(`alter table ${target} alter column ${quote(step.name)} ${change}`),
      );
    case 'addRule':
      return raw(step.rule.create);
    case 'dropRule':
      return raw(dropRule(schema, target, step.name, step.rule));
  }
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
  // Knex reads a default for placeholders twice.
  const fallback =
    column.default === undefined
      ? ''
      : `.defaultTo(knex.raw(${text(unbound(unbound(column.default)))}))`;
  return `table.${call}${column.nullable ? '' : '.notNullable()'}${fallback}`;
}

function alterations(name: string, from: ColumnShape, to: ColumnShape): string[] {
  const retyped = from.type !== to.type;
  const resetsDefault = retyped || from.fingerprint !== to.fingerprint;
  // An explicit cast to varchar cuts text short; by way of text, PostgreSQL refuses instead.
  const cast = /^(character|text)/.test(to.type) ? '::text' : `::text::${to.type}`;
  return [
    resetsDefault && from.default !== undefined && 'drop default',
    retyped && `type ${to.type} using ${quote(name)}${cast}`,
    resetsDefault && to.default !== undefined && `set default ${to.default}`,
    from.nullable !== to.nullable && `${to.nullable ? 'drop' : 'set'} not null`,
  ].filter((change) => change !== false);
}

function dropRule(schema: string, target: string, name: string, { kind }: RuleShape): string {
  if (kind === 'index') return `drop index ${quote(schema)}.${quote(name)}`;
  if (kind === 'policy') return `drop policy ${quote(name)} on ${target}`;
  if (kind === 'security')
    return `alter table ${target} disable row level security, no force row level security`;
  return `alter table ${target} drop constraint ${quote(name)}`;
}

function raw(sql: string): string[] {
  const template = unbound(sql).replace(/[\\`]|\$(?=\{)/g, '\\$&');
  if (!sql.includes('\n')) return [`await knex.raw(\`${template}\`);`];
  // Indenting would change a value that itself holds a line break.
  const lines = template.split(/\n(?=(?:[^']*'[^']*')*[^']*$)/);
  return ['await knex.raw(`', ...lines.map((line) => `  ${line}`), '`);'];
}

/** Knex reads every question mark as a placeholder. */
export function unbound(sql: string): string {
  return sql.replaceAll('?', '\\?');
}

function text(value: string): string {
  return /^[\w ().,-]*$/.test(value) ? `'${value}'` : JSON.stringify(value);
}
