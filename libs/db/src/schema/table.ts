import { DbError } from '../errors/errors.ts';
import type { MixinRules } from '../models/mixins/define-mixin.ts';
import type { ColumnDefinition, Columns } from './columns/column.ts';
import { type Destination, fitsAsId } from './columns/column-value.ts';
import { snakeCase } from './naming.ts';
import { findTable, registerTable } from './registry.ts';

export interface TableOptions<Field extends string = string> {
  /** Says that all tenants share this table on purpose. */
  readonly global?: boolean;
  /** Maps a table that something else has made, and whose `id` the database fills in. */
  readonly existing?: { readonly id: 'integer' | 'bigint' | 'uuid' };
  readonly indexes?: readonly (readonly Field[])[];
  readonly unique?: readonly (readonly Field[])[];
}

const SQL_NAME = /^[a-z][a-z0-9_]{0,62}$/;
const PROPERTY_NAME = /^[a-z][a-zA-Z0-9]*$/;

/** All that is known of one table. Its mixins hold for every query that names it. */
export class Table {
  readonly schema: string;
  readonly name: string;
  readonly fullName: string;
  readonly options: TableOptions;
  readonly columns = new Map<string, ColumnDefinition>([['id', { type: { kind: 'uuid' } }]]);
  readonly mixins: MixinRules[] = [];
  /** The columns that only mixins write. */
  readonly managed = new Set<string>();

  constructor(schema: string, name: string, columns: Columns, options: TableOptions) {
    this.schema = schema;
    this.name = name;
    this.fullName = `${schema}.${name}`;
    this.options = options;
    if (!SQL_NAME.test(schema) || !SQL_NAME.test(name)) {
      throw this.mistake('write the schema and the table in snake_case, within 63 characters');
    }
    if (options.existing) this.columns.set('id', { type: { kind: options.existing.id } });
    this.#addColumns(columns);
    registerTable(this);
  }

  get isTenantOwned(): boolean {
    return this.has('MultiTenant');
  }

  get hasSoftDeletes(): boolean {
    return this.has('SoftDeletes');
  }

  get recordsChanges(): boolean {
    return this.mixins.some((mixin) => mixin.recordsChanges);
  }

  /** Whether an insert is checked beforehand or reported afterwards. */
  get needsSupervision(): boolean {
    return (
      this.recordsChanges || this.columns.values().some(({ type }) => type.kind === 'reference')
    );
  }

  /** Whether a row could have this id. PostgreSQL would refuse to look for any other. */
  fitsId(id: string): boolean {
    return fitsAsId(this.options.existing?.id ?? 'uuid', id);
  }

  has(mixinName: string): boolean {
    return this.mixins.some((mixin) => mixin.name === mixinName);
  }

  addMixin(mixin: MixinRules): void {
    if (this.mixins.includes(mixin)) return;
    this.#addColumns(mixin.columns);
    for (const field of Object.keys(mixin.columns)) this.managed.add(field);
    this.mixins.push(mixin);
  }

  referencedBy(reference: { readonly table: string }): Table | undefined {
    return findTable(`${this.schema}.${reference.table}`);
  }

  /** What a value for this field is checked against, if the table has the field. */
  destinationOf(field: string): Destination | undefined {
    const column = this.columns.get(field);
    return column && { field, type: column.type, isMapped: !!this.options.existing };
  }

  mistake(fix: string): DbError {
    return new DbError('invalid_model', `${this.fullName}: ${fix}.`);
  }

  #addColumns(columns: Columns): void {
    for (const [field, { definition }] of Object.entries(columns)) {
      if (this.columns.has(field)) throw this.mistake(`the column "${field}" is defined twice`);
      if (!PROPERTY_NAME.test(field) || !SQL_NAME.test(snakeCase(field))) {
        throw this.mistake(`write the column "${field}" in camelCase, within 63 characters`);
      }
      this.columns.set(field, definition);
    }
  }
}
