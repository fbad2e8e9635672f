import { type ColumnDefinition, fieldOfKey, operatorsOf, type Table } from '@mortise/db/tooling';
import { z } from 'zod';
import type { MessageKey } from '../../kernel/names/names.ts';
import { Reference } from '../records/entity.ts';
import type { ListColumn } from './description.ts';

/** What a list does with one column or relation of its model. */
export interface ColumnOptions {
  /** Lets callers sort by it. A relation cannot be sorted. Default: false. */
  readonly sort?: boolean;
  /** Lets callers filter by it. Default: false. */
  readonly filter?: boolean;
  /** Has `search` look in it. It has to hold text or a number. Default: false. */
  readonly search?: boolean;
  /** Leaves it out of the table until the user chooses it. Default: false. */
  readonly hidden?: boolean;
  /** Its heading. Default: `<list>.fields.<key>`. */
  readonly label?: MessageKey;
  /** For an enum, what the keys of its values' labels start with. Default: `<list>.choices.<key>`. */
  readonly choices?: string;
  /**
   * Whether its sort and filter get an index. Default: true, except for `json`, `text` and strings of
   * over 650 characters. If it is false for all searched columns, the list gets no word index.
   */
  readonly indexed?: boolean;
}

/** A column of a list, with what its model says of it. */
export interface DeclaredColumn extends ColumnOptions {
  /** Its name in rows, sorts and filters. */
  readonly key: string;
  /** What its cells hold. */
  readonly type: ListColumn['type'];
  /** The column that stores it, such as `customerId`. A `manyToMany` has none. */
  readonly field?: string;
  /** The definition of that column. */
  readonly definition?: ColumnDefinition;
  /** The operators of its filter. Empty if it has none. */
  readonly operators: readonly string[];
}

const TYPES: Record<ColumnDefinition['type']['kind'], ListColumn['type']> = {
  string: 'text',
  text: 'text',
  integer: 'number',
  bigint: 'number',
  decimal: 'number',
  boolean: 'boolean',
  enum: 'enum',
  date: 'date',
  timestamp: 'timestamp',
  uuid: 'id',
  reference: 'id',
  json: 'json',
};

/** @throws TypeError if the model has no such column, or it cannot do what the options ask. */
export function declareColumn(table: Table, key: string, options: ColumnOptions): DeclaredColumn {
  const refuse = (problem: string) =>
    new TypeError(`In the list of ${table.fullName}, "${key}" ${problem}.`);
  const relation = table.declaredRelations.get(key)?.kind;
  const field = relation === 'manyToMany' ? undefined : fieldOfKey(table, key);
  const definition = table.columns.get(field ?? '');
  if (field && !definition) throw refuse('is no column, belongsTo or manyToMany of the model');
  if (definition?.sensitive) throw refuse('is sensitive, so leave it out');

  const type = typeOf(definition, !!relation);
  if (options.sort && (relation || type === 'json')) throw refuse('cannot be sorted');
  if (options.search && !/^(text|number|sequence|enum)$/.test(type))
    throw refuse('cannot be searched, since it holds neither text nor a number');
  const operators = options.filter ? operatorsOf(table, key) : [];
  return { ...options, key, type, field, definition, operators };
}

/** The schema of a cell. A policy may hide any field, which is then null. */
export function cellSchema({ type, definition }: DeclaredColumn): z.ZodType {
  if (type === 'references') return z.array(Reference);
  if (type === 'reference') return Reference.nullable();
  if (type === 'json') return z.unknown();
  if (type === 'boolean') return z.boolean().nullable();
  if (type === 'timestamp') return z.date().nullable();
  return (definition?.type.kind === 'integer' ? z.int() : z.string()).nullable();
}

function typeOf(definition: ColumnDefinition | undefined, isRelation: boolean): ListColumn['type'] {
  if (!definition) return 'references';
  if (isRelation) return 'reference';
  return definition.isSequence ? 'sequence' : TYPES[definition.type.kind];
}
