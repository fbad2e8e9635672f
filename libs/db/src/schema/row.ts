/** Values by field or by column name. */
export type Row = Record<string, unknown>;
