import { ALPHABETICAL, sortsIdsApart } from '../../schema/constraints.ts';
import {
  fieldOfKey,
  fitsIndex,
  isAlphabetical,
  listIndexedFields,
  sortColumnsOf,
} from '../../schema/listing.ts';
import { quote, snakeCase } from '../../schema/naming.ts';
import { relationOf } from '../../schema/relations.ts';
import type { Table } from '../../schema/table.ts';
import type { IndexKey, StoredIndex } from './read-indexes.ts';

/** A sort or filter that no index serves. */
export interface Unindexed {
  /** The column or relation, as the model names it. */
  readonly key: string;
  /** A field that has both counts as a sort. */
  readonly use: 'sort' | 'filter';
  /**
   * `existing`: Mortise does not migrate the table. `too-long`: a value may not fit into an index.
   * `not-migrated`: the model has the index, and the migrations do not. `undeclared`: neither has.
   */
  readonly cause: 'existing' | 'too-long' | 'not-migrated' | 'undeclared';
  /** The table and columns of an index that would serve it, as SQL. */
  readonly target: string;
}

/** Finds the sorts and filters of a table's lists and repositories that none of `indexes` serves. */
export function findUnindexed(table: Table, indexes: readonly StoredIndex[]): Unindexed[] {
  const { listings, repositorySorts } = table;
  const sorts = new Set([...listings.flatMap(({ sortable }) => sortable), ...repositorySorts]);
  const keys = sorts.union(new Set(listings.flatMap(({ filterable }) => filterable)));
  return [...keys].flatMap((key) => {
    if (listings.some(({ indexed }) => indexed?.[key] === false)) return [];
    const relation = relationOf(table, key);
    const [holder, field] =
      relation?.kind === 'manyToMany'
        ? [relation.through.table, relation.through.targetField]
        : [table, fieldOfKey(table, key)];
    if (field === 'id' || field === 'tenantId' || !holder.columns.has(field)) return [];
    const use = sorts.has(key) ? 'sort' : 'filter';
    if (indexes.some((index) => serves(index, holder, field, use))) return [];
    const cause = holder === table ? causeOf(table, field) : 'not-migrated';
    return { key, use, cause, target: targetOf(holder, field) };
  });
}

function serves(index: StoredIndex, table: Table, field: string, use: Unindexed['use']): boolean {
  if (index.table !== table.fullName) return false;
  const coversLiveRows = table.hasSoftDeletes && index.condition === '(NOT is_deleted)';
  if (index.condition !== null && !coversLiveRows) return false;
  if (table.isTenantOwned && !isKeyOf(index.keys[0], 'tenantId')) return false;

  const [first, next] = index.keys.slice(table.isTenantOwned ? 1 : 0);
  const [column = field] = sortColumnsOf(table, field);
  const collation = isAlphabetical(table, field) ? 'alphabetical' : 'column';
  if (!isKeyOf(first, column, collation)) return false;
  if (use === 'filter') return true;
  // Rows that tie are ordered by id. With few values, that would mean sorting most of the table.
  const kind = table.columns.get(field)?.type.kind;
  const hasManyTies = kind === 'boolean' || kind === 'enum';
  const breaksTies = isKeyOf(next, 'id') && next.hasNullsHigh !== sortsIdsApart(table);
  return first.hasNullsHigh && (breaksTies || !hasManyTies);
}

function isKeyOf(key: IndexKey | undefined, field: string, collation = 'column'): key is IndexKey {
  return key?.column === snakeCase(field) && key.collation === collation && key.hasDefaultOperators;
}

function causeOf(table: Table, field: string): Unindexed['cause'] {
  if (table.options.existing) return 'existing';
  if (listIndexedFields(table).includes(field)) return 'not-migrated';
  const column = table.columns.get(field);
  return column && fitsIndex(column) ? 'undeclared' : 'too-long';
}

function targetOf(table: Table, field: string): string {
  const collation = isAlphabetical(table, field) ? ` collate ${ALPHABETICAL}` : '';
  const columns = [
    ...(table.isTenantOwned ? ['tenant_id'] : []),
    ...sortColumnsOf(table, field).map((name) => quote(snakeCase(name)) + collation),
    sortsIdsApart(table) ? 'id nulls first' : 'id',
  ];
  return `${quote(table.schema)}.${quote(table.name)} (${columns.join(', ')})`;
}
