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
  /** PostgreSQL's normalised form of the default, for comparing. */
  readonly fingerprint?: string;
  /** The views, policies and the like that keep PostgreSQL from changing its type. */
  readonly dependents?: readonly string[];
}

/** An index, a constraint, a policy, the switch for row-level security, or what a list adds. */
export interface RuleShape {
  readonly kind:
    | 'index'
    | 'constraint'
    | 'foreignKey'
    | 'policy'
    | 'security'
    | 'keyColumn'
    | 'wordIndex';
  /** The SQL that follows its name and its table. For a word index, its columns. */
  readonly body: string;
  readonly unique?: boolean;
  /** For a model's rule: what to call it, unless something else has that name. */
  readonly preferredName?: string;
  /** PostgreSQL's normalised form of the rule without its name, for comparing. */
  readonly fingerprint?: string;
  /** Known once PostgreSQL has read it. An expression is null. */
  readonly columns?: readonly (string | null)[];
  /** The table that a foreign key points at, known once PostgreSQL has read it. */
  readonly parent?: string | null;
}

export const SECURITY_RULE = 'row level security';

export const SECURITY: RuleShape = {
  kind: 'security',
  body: 'enable row level security, force row level security',
};

export function isSameRule(a: RuleShape | undefined, b: RuleShape | undefined): boolean {
  return !!a && !!b && a.kind === b.kind && a.fingerprint === b.fingerprint;
}
