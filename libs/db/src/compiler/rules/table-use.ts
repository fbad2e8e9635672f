import type { Knex } from 'knex';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import type { MixinContext, QueryOptions } from '../../models/mixins/define-mixin.ts';
import { checkAmount, toColumnValue } from '../../schema/columns/column-value.ts';
import { serializeJson } from '../../schema/columns/json.ts';
import { newId } from '../../schema/new-id.ts';
import type { Table } from '../../schema/table.ts';
import type { Row } from '../../work/statement.ts';
import { partsOfRaw } from '../knex/internals.ts';
import { fieldOf, mentionsIn, type Source, tableOf } from '../knex/mentions.ts';

type Operation = MixinContext['operation'];

/** What `increment` and `decrement` become, in Knex and in Objection. */
const SUM = /^\?\? [+-] \?$/;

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

  /** The use of a defined table in the `from` of a query or in a join, if there is one. */
  static of(client: Knex.Client, source: Source, options?: QueryOptions): TableUse | undefined {
    const mentions = mentionsIn(source.table);
    for (const mention of mentions) {
      const table = tableOf(mention, source);
      if (!table) continue;
      if (mentions.length > 1 || Array.isArray(source.table)) {
        throw new UnsupportedQueryError(`Join ${table.fullName} instead of putting it in a list.`);
      }
      return new TableUse(client, table, mention.alias, options);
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
      stamped[this.table.columns.has(field) ? field : key] = this.#checked(field, value);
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

  #checked(field: string, value: unknown): unknown {
    const destination = this.table.destinationOf(field);
    if (!destination) return value;
    const raw = partsOfRaw(value);
    if (raw && SUM.test(raw.sql)) checkAmount(destination, raw.bindings[1]);
    return toColumnValue(destination, value);
  }

  #collect(hook: 'onInsert' | 'onUpdate' | 'onDelete', context: MixinContext): Row {
    const stamps: Row = {};
    for (const mixin of this.table.mixins) {
      for (const [field, value] of Object.entries(mixin[hook]?.(context) ?? {})) {
        if (value === undefined) continue;
        const isJson = this.table.columns.get(field)?.type.kind === 'json';
        // A mixin gives values, as a model does, so its string is not JSON text yet.
        const needsQuotes = isJson && typeof value === 'string';
        stamps[field] = needsQuotes ? serializeJson(value, field) : this.#checked(field, value);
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
