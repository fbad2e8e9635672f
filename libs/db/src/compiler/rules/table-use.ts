import type { Knex } from 'knex';
import { checkAmount, toColumnValue } from '../../schema/columns/column-value.ts';
import { serializeJson } from '../../schema/columns/json.ts';
import { ANY_VISIBLE, AUTHORIZED, NUMBERED, UNMASKED } from '../../schema/internal-options.ts';
import { keyColumnOf } from '../../schema/listing.ts';
import type { MixinContext, QueryOptions } from '../../schema/mixin-rules.ts';
import { fieldOf } from '../../schema/naming.ts';
import { newId } from '../../schema/new-id.ts';
import type { PolicyAction } from '../../schema/policy-rules.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import {
  hiddenFieldsOf,
  withoutReadOnlyFields,
  withPolicyDefaults,
} from '../policies/field-rules.ts';
import { verdictFor } from '../policies/row-rules.ts';
import { allHold, type Subject, type Verdict } from '../policies/verdict.ts';

type Operation = MixinContext['operation'];

/** What `increment` and `decrement` become, in Knex and in Objection. */
const SUM = /^\?\? [+-] \?$/;

/** The query option of a statement that is compiled for the SQL cache, with placeholders. */
export const ALREADY_STAMPED = Symbol('already stamped');

/** Creates raw SQL and takes it apart, which needs Knex's internals. */
export interface RawSql {
  create(text: string, bindings?: readonly unknown[]): Knex.Raw;
  partsOf(value: unknown): { sql: string; bindings: unknown[] } | undefined;
}

/** One mention of a defined table in a query, and what its mixins and its policy demand of that mention. */
export class TableUse implements Subject {
  readonly table: Table;
  readonly alias?: string;
  readonly options: QueryOptions;
  depth = 0;
  readonly #raw: RawSql;

  constructor(raw: RawSql, table: Table, alias?: string, options: QueryOptions = {}) {
    this.#raw = raw;
    this.table = table;
    this.alias = alias;
    this.options = options;
  }

  sql(text: string, bindings?: readonly unknown[]): Knex.Raw {
    return this.#raw.create(text, bindings);
  }

  ref(field: string): string {
    return `${this.alias ?? this.table.fullName}.${field}`;
  }

  /** The fields that this mention has to read as null. */
  get hiddenFields(): string[] {
    return UNMASKED in this.options ? [] : hiddenFieldsOf(this.table);
  }

  /** The rule of the policy that decides on a write of this kind. A restore undoes a delete. */
  actionOf(operation: Exclude<Operation, 'select'>): 'update' | 'delete' {
    return operation === 'delete' || this.options.restore ? 'delete' : 'update';
  }

  verdict(action: PolicyAction): Verdict {
    return AUTHORIZED in this.options || verdictFor(this, action);
  }

  filter(operation: Operation): Knex.Raw | undefined {
    const conditions = this.#mixinConditions(operation);
    const isRead = operation === 'select' || ANY_VISIBLE in this.options;
    const verdict = this.verdict(isRead ? 'read' : this.actionOf(operation));
    if (verdict !== true) conditions.push(verdict || this.sql('false'));
    if (conditions.length === 0) return undefined;
    return this.sql(conditions.map(() => '(?)').join(' and '), conditions);
  }

  nested(table: Table, options?: QueryOptions): ReturnType<Subject['nested']> {
    const alias = `~rule${this.depth}`;
    const subject = new TableUse(this.#raw, table, alias, options);
    subject.depth = this.depth + 1;
    return { subject, alias, filter: allHold(subject, subject.#mixinConditions('select')) };
  }

  /** The table as a subquery of its visible rows and fields, where no WHERE or ON can do that. */
  asFilteredSource(): Knex.Raw {
    const alias = this.alias ?? this.table.name;
    const inner = new TableUse(this.#raw, this.table, alias, this.options);
    const filter = inner.filter('select') ?? this.sql('true');
    const bindings = [inner.#selectList(), this.table.fullName, alias, filter, alias];
    return this.sql('(select ? from ?? as ?? where ?) as ??', bindings);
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
      const isNumbered = NUMBERED in this.options && this.table.sequences.includes(field);
      if (this.table.managed.has(field) && !isNumbered) continue;
      stamped[this.table.columns.has(field) ? field : key] = this.#checked(field, value);
    }
    const hook = operation === 'insert' ? 'onInsert' : 'onUpdate';
    return Object.assign(stamped, this.#collect(hook, this.#context(operation, given)));
  }

  newRow(values: Row): Row {
    const permitted = withPolicyDefaults(this.table, withoutReadOnlyFields(this.table, values));
    const row = this.stamp('insert', permitted);
    if (row.id === undefined && !this.table.options.existing) row.id = newId();
    return row;
  }

  /** What to set instead of deleting, if any mixin keeps the row. */
  stampDeletion(): Row | undefined {
    const stamps = this.#collect('onDelete', this.#context('delete', {}));
    return Object.keys(stamps).length > 0 ? { ...this.stamp('update', {}), ...stamps } : undefined;
  }

  #mixinConditions(operation: Operation): Knex.Raw[] {
    const context = this.#context(operation, {});
    return this.table.mixins.flatMap((mixin) => mixin.filter?.(context) ?? []);
  }

  #selectList(): Knex.Raw {
    const hidden = this.hiddenFields;
    if (hidden.length === 0) return this.sql('*');
    // The mask keeps the column's type, and holds for conditions, order and aggregates too.
    const columns = [...this.table.columns.keys()].flatMap((field) =>
      [field, keyColumnOf(this.table, field) ?? []]
        .flat()
        .map((name) =>
          hidden.includes(field)
            ? this.sql('case when false then ?? end as ??', [name, name])
            : this.sql('??', [name]),
        ),
    );
    return this.sql(columns.map(() => '?').join(', '), columns);
  }

  #checked(field: string, value: unknown): unknown {
    const destination = this.table.destinationOf(field);
    if (!destination) return value;
    const raw = this.#raw.partsOf(value);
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
      sql: (text, bindings) => this.sql(text, bindings),
    };
  }
}
