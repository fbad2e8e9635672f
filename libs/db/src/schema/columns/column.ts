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
}

/** A column whose values are `Value`. An insert may leave it out when `Optional` is true. */
export class Column<Value = unknown, Optional extends boolean = boolean> {
  declare readonly '~types': { value: Value; optional: Optional };
  /** @internal */
  readonly definition: ColumnDefinition;

  constructor(definition: ColumnDefinition) {
    this.definition = definition;
  }

  nullable(): Column<Value | null, true> {
    return new Column({ ...this.definition, nullable: true });
  }

  default(value: Value): Column<Value, true> {
    return new Column({ ...this.definition, default: value });
  }

  /** For dates and timestamps: the moment of the insert. */
  defaultNow(): Column<Value, true> {
    return new Column({ ...this.definition, defaultsToNow: true });
  }

  indexed(): Column<Value, Optional> {
    return new Column({ ...this.definition, indexed: true });
  }

  /** Unique among the live rows of each tenant. */
  unique(): Column<Value, Optional> {
    return new Column({ ...this.definition, unique: true });
  }

  /** Masked in the change feed. */
  sensitive(): Column<Value, Optional> {
    return new Column({ ...this.definition, sensitive: true });
  }
}

export type Columns = Record<string, Column>;

export type RowOf<C extends Columns> = { -readonly [K in keyof C]: C[K]['~types']['value'] };

type RequiredKeys<C extends Columns> = {
  [K in keyof C]: C[K]['~types']['optional'] extends true ? never : K;
}[keyof C];

export type NewRowOf<C extends Columns> = Pick<RowOf<C>, RequiredKeys<C>> & Partial<RowOf<C>>;

const of = <Value>(type: ColumnType): Column<Value, false> => new Column({ type });

export const column = {
  string: (length = 255) => of<string>({ kind: 'string', length }),
  text: () => of<string>({ kind: 'text' }),
  integer: () => of<number>({ kind: 'integer' }),
  /** Digits as a string, since JSON numbers cannot hold them all. */
  bigint: () => of<string>({ kind: 'bigint' }),
  /** An exact number as a string, such as `'19.90'`. */
  decimal: (precision = 12, scale = 2) => of<string>({ kind: 'decimal', precision, scale }),
  boolean: () => of<boolean>({ kind: 'boolean' }),
  enum: <const Value extends string>(values: readonly Value[]) =>
    of<Value>({ kind: 'enum', values }),
  /** A day as `YYYY-MM-DD`. */
  date: () => of<string>({ kind: 'date' }),
  timestamp: () => of<Date>({ kind: 'timestamp' }),
  uuid: () => of<string>({ kind: 'uuid' }),
  json: <Value = unknown>() => of<Value>({ kind: 'json' }),
  /** The id of a row in another table of the same schema. */
  reference: (table: string) => of<string>({ kind: 'reference', table }),
};
