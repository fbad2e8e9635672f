import type { Knex } from 'knex';
import type { Row } from '../connection/statement.ts';
import { UnsupportedQueryError } from '../errors.ts';
import type { MixinContext, QueryOptions } from '../mixins/define-mixin.ts';
import { checkValue } from '../tables/check-value.ts';
import { camelCase, snakeCase } from '../tables/naming.ts';
import { newId } from '../tables/new-id.ts';
import { findTable, type Table } from '../tables/table.ts';

type Operation = MixinContext['operation'];

/** The query option of a statement that is compiled to be kept, whose values are stand-ins. */
export const ALREADY_STAMPED = Symbol('already stamped');

/** One mention of a defined table in a query, and what its mixins demand of that mention. */
export class TableUse {
  readonly table: Table;
  readonly alias?: string;
  readonly options: QueryOptions;
  readonly #client: Knex.Client;

  constructor(client: Knex.Client, table: Table, alias?: string, options: QueryOptions = {}) {
    this.#client = client;
    this.table = table;
    this.alias = alias;
    this.options = options;
  }

  /** Reads the ways in which Knex takes a table: `name`, `name as alias` and `{ alias: name }`. */
  static of(
    client: Knex.Client,
    source: { table?: unknown; schema?: string },
    options?: QueryOptions,
  ): TableUse | undefined {
    const mentions = isPlainObject(source.table)
      ? Object.entries(source.table).map(([alias, name]) => [name, alias])
      : [typeof source.table === 'string' ? source.table.split(/\s+as\s+/i) : []];
    for (const [name, alias] of mentions) {
      if (typeof name !== 'string') continue;
      const fullName = source.schema ? `${source.schema}.${name.trim()}` : name.trim();
      const table = findTable(snakeCase(fullName));
      if (!table) continue;
      if (mentions.length > 1) {
        throw new UnsupportedQueryError(`Join ${fullName} instead of listing it beside others.`);
      }
      return new TableUse(client, table, (alias as string | undefined)?.trim(), options);
    }
    return undefined;
  }

  ref(field: string): string {
    return `${this.alias ?? this.table.fullName}.${field}`;
  }

  filter(operation: Operation): Knex.Raw | undefined {
    const context = this.#context(operation, {});
    const conditions = this.table.mixins.flatMap((mixin) => mixin.filter?.(context) ?? []);
    if (conditions.length === 0) return undefined;
    return context.sql(conditions.map(() => '(?)').join(' and '), conditions);
  }

  /** The table as a subquery of its visible rows, where no WHERE or ON can hold the filter. */
  asFilteredSource(): Knex.Raw {
    const alias = this.alias ?? this.table.name;
    const filter = new TableUse(this.#client, this.table, alias, this.options).filter('select');
    const bindings = [this.table.fullName, alias, filter ?? this.#client.raw('true'), alias];
    return this.#client.raw('(select * from ?? as ?? where ?) as ??', bindings) as Knex.Raw;
  }

  /** The caller's values, checked, with the mixins' columns replaced by the mixins' own. */
  stamp(operation: 'insert' | 'update', values: Row): Row {
    if (ALREADY_STAMPED in this.options) return values;
    const given: Row = {};
    const stamped: Row = {};
    for (const [key, value] of Object.entries(values)) {
      if (value === undefined) continue;
      const field = this.table.columns.has(key) ? key : fieldOf(key);
      given[field] = value;
      if (this.table.managed.has(field)) continue;
      const column = this.table.columns.get(field);
      if (column) checkValue(field, column.type, value);
      stamped[column ? field : key] = value;
    }
    const hook = operation === 'insert' ? 'onInsert' : 'onUpdate';
    return Object.assign(stamped, this.#collect(hook, this.#context(operation, given)));
  }

  newRow(values: Row): Row {
    const row = this.stamp('insert', values);
    if (row.id === undefined && !this.table.options.existing) row.id = newId();
    return row;
  }

  /** What to set instead of deleting, if any mixin keeps the row. */
  stampDeletion(): Row | undefined {
    const stamps = this.#collect('onDelete', this.#context('delete', {}));
    return Object.keys(stamps).length > 0 ? { ...this.stamp('update', {}), ...stamps } : undefined;
  }

  #collect(hook: 'onInsert' | 'onUpdate' | 'onDelete', context: MixinContext): Row {
    const stamps: Row = {};
    for (const mixin of this.table.mixins) {
      for (const [field, value] of Object.entries(mixin[hook]?.(context) ?? {})) {
        if (value === undefined) continue;
        const isJson = this.table.columns.get(field)?.type.kind === 'json';
        const isData = isPlainObject(value) || Array.isArray(value) || typeof value === 'string';
        stamps[field] = isJson && isData ? JSON.stringify(value) : value;
      }
    }
    return stamps;
  }

  #context(operation: Operation, given: Row): MixinContext {
    return {
      table: this.table.fullName,
      operation,
      options: this.options,
      given,
      ref: (field) => this.ref(field),
      sql: (text, bindings) => this.#client.raw(text, bindings) as Knex.Raw,
    };
  }
}

/** The property behind any spelling that Knex takes for a column. */
export function fieldOf(key: string): string {
  return camelCase(key.slice(key.lastIndexOf('.') + 1).trim());
}

export function isPlainObject(value: unknown): value is Row {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
