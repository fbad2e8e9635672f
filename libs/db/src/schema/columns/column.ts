export type ColumnType =
  | { readonly kind: 'string'; readonly length: number }
  | { readonly kind: 'decimal'; readonly precision: number; readonly scale: number }
  | { readonly kind: 'enum'; readonly values: readonly string[] }
  | { readonly kind: 'reference'; readonly table: string }
  | { readonly kind: PlainKind };

type PlainKind = 'text' | 'integer' | 'bigint' | 'boolean' | 'date' | 'timestamp' | 'uuid' | 'json';

export interface ColumnDefinition {
  readonly type: ColumnType;
  readonly nullable?: boolean;
  readonly default?: unknown;
  readonly defaultsToNow?: boolean;
  readonly indexed?: boolean;
  readonly unique?: boolean;
  readonly sensitive?: boolean;
  readonly isSequence?: boolean;
}

/**
 * A column whose values are `Value`. An insert may leave it out when `Optional` is true. Each
 * method returns a new column.
 */
export class Column<Value = unknown, Optional extends boolean = boolean> {
  declare readonly '~types': { value: Value; optional: Optional };
  /** @internal */
  readonly definition: ColumnDefinition;

  constructor(definition: ColumnDefinition) {
    this.definition = definition;
  }

  /** Allows `null`, which is also the value when an insert leaves the column out. */
  nullable(): Column<Value | null, true> {
    return new Column({ ...this.definition, nullable: true });
  }

  /** Sets the value that the database stores when an insert leaves the column out. */
  default(value: Value): Column<Value, true> {
    return new Column({ ...this.definition, default: value });
  }

  /** For dates and timestamps: defaults to the start of the transaction that inserts the row. */
  defaultNow(): Column<Value, true> {
    return new Column({ ...this.definition, defaultsToNow: true });
  }

  /** Adds an index, which starts with the tenant in a `MultiTenant` table. */
  indexed(): Column<Value, Optional> {
    return new Column({ ...this.definition, indexed: true });
  }

  /**
   * Adds a unique index. With `MultiTenant` it applies within each tenant, and with `SoftDeletes`
   * to live rows only.
   */
  unique(): Column<Value, Optional> {
    return new Column({ ...this.definition, unique: true });
  }

  /** Masks the value in the change feed, and so in the audit log. It is not encrypted. */
  sensitive(): Column<Value, Optional> {
    return new Column({ ...this.definition, sensitive: true });
  }
}

export type Columns = Record<string, Column>;

/** The values of a row with these columns, by field. */
export type RowOf<C extends Columns> = { -readonly [K in keyof C]: C[K]['~types']['value'] };

type RequiredKeys<C extends Columns> = {
  [K in keyof C]: C[K]['~types']['optional'] extends true ? never : K;
}[keyof C];

export type NewRowOf<C extends Columns> = Pick<RowOf<C>, RequiredKeys<C>> & Partial<RowOf<C>>;

const of = <Value>(type: ColumnType): Column<Value, false> => new Column({ type });

/**
 * The column types for `defineTable` and `defineMixin`. A column is required unless it is
 * `nullable()` or has a default. Writing a value that it cannot hold exactly throws a
 * `ConstraintError`.
 *
 * @example
 * ```ts
 * import { column, defineTable } from '@mortise/db';
 *
 * export const InvoiceTable = defineTable('invoices', 'invoice', {
 *   number: column.string(20).unique(),
 *   amount: column.decimal(10, 2),
 *   state: column.enum(['draft', 'sent']).default('draft'),
 *   dueOn: column.date().nullable(),
 * });
 * ```
 */
export const column = {
  /** Text of at most `length` characters, by default 255. */
  string: (length = 255) => of<string>({ kind: 'string', length }),
  /** Text of any length. */
  text: () => of<string>({ kind: 'text' }),
  /** A whole number within 32 bits. */
  integer: () => of<number>({ kind: 'integer' }),
  /**
   * A whole number within 64 bits. It is a string, since a JavaScript number cannot hold them all.
   */
  bigint: () => of<string>({ kind: 'bigint' }),
  /**
   * An exact number as a string, such as `'19.90'`. It has `precision` digits, by default 12, of
   * which `scale` follow the point, by default 2.
   */
  decimal: (precision = 12, scale = 2) => of<string>({ kind: 'decimal', precision, scale }),
  /** True or false. */
  boolean: () => of<boolean>({ kind: 'boolean' }),
  /** One of `values`, stored as text with a check constraint. */
  enum: <const Value extends string>(values: readonly Value[]) =>
    of<Value>({ kind: 'enum', values }),
  /** A day as `YYYY-MM-DD`, without a time zone. */
  date: () => of<string>({ kind: 'date' }),
  /** A point in time as a `Date`, exact to the millisecond. */
  timestamp: () => of<Date>({ kind: 'timestamp' }),
  /** A UUID without a foreign key, such as the id of another module's row. */
  uuid: () => of<string>({ kind: 'uuid' }),
  /** Any JSON value, stored as `jsonb`. Values are not validated against `Value`. */
  json: <Value = unknown>() => of<Value>({ kind: 'json' }),
  /**
   * The id of a row in `table`, which is in the same schema. It gets a foreign key and an index.
   */
  reference: (table: string) => of<string>({ kind: 'reference', table }),
  /**
   * A running number from 1, for each tenant, without gaps or duplicates. Each insert takes the
   * next one, and a value that a caller passes is ignored.
   */
  sequence: (): Column<number, true> =>
    new Column({ type: { kind: 'integer' }, unique: true, isSequence: true }),
};
