/** A schema as migrations see it, whether read from models or from PostgreSQL. */
export type SchemaShape = Map<string, TableShape>;

export interface TableShape {
  readonly columns: Map<string, ColumnShape>;
  readonly rules: Map<string, RuleShape>;
}

export interface ColumnShape {
  /** As PostgreSQL's `format_type` writes it. */
  readonly type: string;
  readonly nullable: boolean;
  /** An SQL expression. */
  readonly default?: string;
  /** PostgreSQL's own wording of the default, for comparing. */
  fingerprint?: string;
}

/** An index, a constraint, a policy, or the switch for row-level security. */
export interface RuleShape {
  readonly kind: 'index' | 'constraint' | 'foreignKey' | 'policy' | 'security';
  readonly create: string;
  /** PostgreSQL's own wording of the rule, for comparing. */
  fingerprint?: string;
}

export const SECURITY_RULE = 'row level security';

export function securityRule(table: string): RuleShape {
  const create = `alter table ${table} enable row level security, force row level security`;
  return { kind: 'security', create };
}
