import { quote } from '../../schema/naming.ts';
import type { RuleShape } from './shape.ts';

/** A rule, with its table and its name. */
export interface PlacedRule {
  readonly table: string;
  readonly name: string;
  readonly rule: RuleShape;
}

// A concurrent step runs outside a transaction, so it has to be idempotent.

export function createRuleSql(
  schema: string,
  { table, name, rule }: PlacedRule,
  concurrently = false,
): string {
  const target = `${quote(schema)}.${quote(table)}`;
  const how = concurrently ? 'concurrently if not exists ' : '';
  switch (rule.kind) {
    case 'index':
      return `create ${rule.unique ? 'unique ' : ''}index ${how}${quote(name)}\non ${target} ${rule.body}`;
    case 'policy':
      return `create policy ${quote(name)} on ${target} ${rule.body}`;
    case 'security':
      return `alter table ${target} ${rule.body}`;
    case 'keyColumn':
      return `alter table ${target} add column ${quote(name)} double precision
generated always as (${rule.body}) stored;
analyze ${target} (${quote(name)})`;
    default:
      return `alter table ${target} add constraint ${quote(name)}\n${rule.body}`;
  }
}

export function dropRuleSql(
  schema: string,
  { table, name, rule }: PlacedRule,
  concurrently = false,
): string {
  const target = `${quote(schema)}.${quote(table)}`;
  switch (rule.kind) {
    case 'index':
      return `drop index ${concurrently ? 'concurrently if exists ' : ''}${quote(schema)}.${quote(name)}`;
    case 'policy':
      return `drop policy ${quote(name)} on ${target}`;
    case 'security':
      return `alter table ${target} disable row level security, no force row level security`;
    case 'keyColumn':
      return `alter table ${target} drop column ${quote(name)}`;
    default:
      return `alter table ${target} drop constraint ${quote(name)}`;
  }
}

export function renameRuleSql(
  schema: string,
  { table, name, rule }: PlacedRule,
  to: string,
): string {
  return rule.kind === 'index'
    ? `alter index ${quote(schema)}.${quote(name)} rename to ${quote(to)}`
    : `alter table ${quote(schema)}.${quote(table)} rename constraint ${quote(name)} to ${quote(to)}`;
}
