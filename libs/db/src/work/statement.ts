export interface Statement {
  readonly text: string;
  readonly values?: readonly unknown[];
  /** A read of one row, which the batch loader may send together with others. */
  readonly isReadById?: boolean;
  /** A read that only one index can serve, so PostgreSQL may plan it once for all tenants. */
  readonly usesGenericPlan?: boolean;
}
