import type pg from 'pg';

export interface Statement {
  readonly text: string;
  readonly values?: readonly unknown[];
  /** A read of one row by its id. */
  readonly isLookup?: boolean;
  /** A read whose best plan does not depend on its values, so that it is planned only once. */
  readonly hasOnePlan?: boolean;
}

export type Row = Record<string, unknown>;
export type Result = pg.QueryResult<Row>;
