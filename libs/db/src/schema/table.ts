import { DbError } from '../errors/errors.ts';
import type { Column, ColumnDefinition } from './columns/column.ts';
import { type Destination, fitsAsId } from './columns/column-value.ts';
import type { Listing } from './listing-definition.ts';
import { type Feature, type MixinDefinition, TRAITS } from './mixin-rules.ts';
import { snakeCase } from './naming.ts';
import type { PolicyRules } from './policy-rules.ts';
import { includesAll, TableRegistry } from './registry.ts';
import {
  columnOf,
  type Declaration,
  type FilesDefinition,
  type RelationDefinition,
} from './relation-definition.ts';

export interface TableOptions<Field extends string = string> {
  /**
   * Declares that all tenants share this table on purpose. A table without `MultiTenant` needs it.
   * Default: false.
   */
  readonly global?: boolean;
  /**
   * Maps a table that Mortise did not create. Migrations leave it alone, and the database fills in
   * its `id`.
   */
  readonly existing?: {
    /** The type of the table's `id` column. In a model, the id is a string all the same. */
    readonly id: 'integer' | 'bigint' | 'uuid';
  };
  /** The field that names a row in pickers and references. Default: the first string column. */
  readonly label?: Field;
  /** Indexes, each as its list of fields. */
  readonly indexes?: readonly (readonly Field[])[];
  /**
   * The fields that get an index for a repository's `sortable`, alphabetical for text. A list from
   * `defineList` adds its own.
   */
  readonly sorts?: readonly Field[];
  /** Unique indexes, each as its list of fields. They apply as `Column.unique` does. */
  readonly unique?: readonly (readonly Field[])[];
}

/** The columns and relations of a table, by name. */
export type Fields = Record<string, Column | Declaration>;

const SQL_NAME = /^[a-z][a-z0-9_]{0,62}$/;
const PROPERTY_NAME = /^[a-z][a-zA-Z0-9]*$/;

// Like the model classes themselves, this holds definitions and no app's data.
export const definedTables = new TableRegistry<Table>();

/** All that is known of one table. Its mixins apply to every query that names it. */
export class Table {
  readonly schema: string;
  readonly name: string;
  readonly fullName: string;
  readonly options: TableOptions;
  readonly columns = new Map<string, ColumnDefinition>([['id', { type: { kind: 'uuid' } }]]);
  readonly mixins: MixinDefinition[] = [];
  /** The columns that callers do not write: those of mixins, and sequences. */
  readonly managed = new Set<string>();
  readonly sequences: string[] = [];
  /** As they were declared. `relationsOf` resolves them. */
  readonly declaredRelations = new Map<string, RelationDefinition>();
  readonly files = new Map<string, FilesDefinition>();
  /** What lists have declared, and the option `sorts`. */
  readonly listings: Listing[] = [];
  /** The `sortable` fields of all repositories, for the doctor. */
  readonly repositorySorts = new Set<string>();
  #policy?: PolicyRules;

  constructor(schema: string, name: string, fields: Fields, options: TableOptions) {
    this.schema = schema;
    this.name = name;
    this.fullName = `${schema}.${name}`;
    this.options = options;
    if (!SQL_NAME.test(schema) || !SQL_NAME.test(name)) {
      throw this.definitionError(
        'write the schema and the table in snake_case, within 63 characters',
      );
    }
    if (options.existing) this.columns.set('id', { type: { kind: options.existing.id } });
    for (const [field, declared] of Object.entries(fields)) this.#addField(field, declared);
    const clash = this.declaredRelations.keys().find((relation) => this.columns.has(relation));
    if (clash) throw this.definitionError(`"${clash}" names both a column and a relation`);
    if (options.sorts)
      this.listings.push({ sortable: options.sorts, filterable: [], searchable: [] });
    definedTables.add(this);
  }

  get policy(): PolicyRules | undefined {
    return this.#policy;
  }

  setPolicy(policy: PolicyRules): void {
    if (this.#policy) throw this.definitionError('it has two policies. Join them into one');
    this.#policy = policy;
    definedTables.revision++;
  }

  get isTenantOwned(): boolean {
    return this.has('tenancy');
  }

  get hasSoftDeletes(): boolean {
    return this.has('softDeletes');
  }

  get recordsChanges(): boolean {
    return this.mixins.some((mixin) => mixin.recordsChanges);
  }

  /** Whether an insert is checked beforehand or reported afterwards. */
  get needsSupervision(): boolean {
    return (
      this.recordsChanges ||
      this.declaredRelations.size > 0 ||
      this.columns.values().some(({ type }) => type.kind === 'reference')
    );
  }

  /** Whether a row could have this id. PostgreSQL would refuse to look for any other. */
  fitsId(id: string): boolean {
    return fitsAsId(this.options.existing?.id ?? 'uuid', id);
  }

  has(feature: Feature): boolean {
    return this.mixins.some((mixin) => mixin[TRAITS]?.feature === feature);
  }

  hasSameMixinsAs(other: Table): boolean {
    return includesAll(this.mixins, other.mixins) && includesAll(other.mixins, this.mixins);
  }

  addMixin(mixin: MixinDefinition): void {
    if (this.mixins.includes(mixin)) return;
    for (const [field, { definition }] of Object.entries(mixin.columns)) {
      this.#addColumn(field, definition);
      this.managed.add(field);
    }
    this.mixins.push(mixin);
  }

  referencedBy(reference: { readonly table: string }): Table | undefined {
    return definedTables.find(`${this.schema}.${reference.table}`);
  }

  /** What a value for this field is checked against, if the table has the field. */
  destinationOf(field: string): Destination | undefined {
    const column = this.columns.get(field);
    return column && { field, type: column.type, isMapped: !!this.options.existing };
  }

  definitionError(fix: string): DbError {
    return new DbError('invalid_model', `${this.fullName}: ${fix}.`);
  }

  #addField(field: string, declared: Column | Declaration): void {
    if (!('~declares' in declared)) {
      this.#addColumn(field, declared.definition);
      return;
    }
    this.#checkName(field);
    const definition = declared['~declares'];
    if (definition.kind === 'files') this.files.set(field, definition);
    else this.declaredRelations.set(field, definition);
    if (definition.kind === 'belongsTo') this.#addColumn(`${field}Id`, columnOf(definition));
  }

  #addColumn(field: string, definition: ColumnDefinition): void {
    if (this.columns.has(field))
      throw this.definitionError(`the column "${field}" is defined twice`);
    this.#checkName(field);
    this.columns.set(field, definition);
    if (!definition.isSequence) return;
    this.sequences.push(field);
    this.managed.add(field);
  }

  #checkName(field: string): void {
    if (PROPERTY_NAME.test(field) && SQL_NAME.test(snakeCase(field))) return;
    throw this.definitionError(`write the column "${field}" in camelCase, within 63 characters`);
  }
}

/** The table of this full name, if some loaded model defines it. */
export function findTable(fullName: string): Table | undefined {
  return definedTables.find(fullName);
}
