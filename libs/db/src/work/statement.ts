export interface Statement {
  readonly text: string;
  readonly values?: readonly unknown[];
  /** A read of one row, which the batch loader may send together with others. */
  readonly isReadById?: boolean;
  /** A read that PostgreSQL is to plan once, instead of for each set of values. */
  readonly usesGenericPlan?: boolean;
}
