import type { List } from '@mortise/core';
import { type Listing, listIndexedFields } from '@mortise/db/tooling';
import type { Entity, EntityField } from './entity.ts';
import { labelsOf } from './labels.ts';
import { isRelation, modelKeyOf } from './targets.ts';

const MAX_SHOWN = 6;
/** Besides `createdAt`. Each index slows every write down. */
const MAX_INDEXED = 8;
/** A longer string may not fit into an entry of an index. */
const MAX_INDEXED_LENGTH = 650;

/** One entry of a list's `columns`. */
export interface ListedColumn {
  readonly key: string;
  readonly sort?: boolean;
  readonly filter?: boolean;
  readonly search?: boolean;
  readonly hidden?: boolean;
  readonly indexed?: boolean;
}

/** The columns of a new entity's list. */
export function listColumnsOf({ fields, mixins }: Entity): ListedColumn[] {
  const stored = fields.filter(({ type }) => type !== 'files');
  // The first cell links to the row, so it should hold no link of its own.
  const ordered = [...new Set([...stored.filter(isSortable).slice(0, 1), ...stored])];
  const readable = ordered.filter(isListed);
  const numbers = readable.filter(({ type }) => type === 'sequence');
  const preferred = [...new Set([...readable.slice(0, 1), ...numbers, ...readable])];
  const shown = preferred.length > 0 ? preferred.slice(0, MAX_SHOWN) : ordered.slice(0, 1);
  const indexed = chooseIndexed(ordered, MAX_INDEXED);
  const columns = ordered.map((field) =>
    columnOf(field, {
      isShown: shown.includes(field),
      isIndexed: indexed.includes(field),
    }),
  );
  const createdAt = { key: 'createdAt', sort: true, filter: true, hidden: true };
  return mixins.includes('Audited') ? [...columns, createdAt] : columns;
}

/** The columns that fields add to a list, with as many indexes as it has room for. */
export function addedColumnsOf(list: List, fields: readonly EntityField[]): ListedColumn[] {
  const stored = fields.filter(({ type }) => type !== 'files');
  const taken = listIndexedFields(list.model.table).filter((field) => field !== 'createdAt');
  const indexed = chooseIndexed(stored, Math.max(0, MAX_INDEXED - taken.length));
  return stored.map((field) =>
    columnOf(field, {
      isShown: isListed(field),
      isIndexed: indexed.includes(field),
    }),
  );
}

/** What `defineList` makes of the columns, from which a migration's indexes follow. */
export function listingOf(columns: readonly ListedColumn[]): Listing {
  const keysWith = (option: keyof ListedColumn) =>
    columns.filter((column) => column[option]).map(({ key }) => key);
  return {
    sortable: keysWith('sort'),
    filterable: keysWith('filter'),
    searchable: keysWith('search'),
    indexed: Object.fromEntries(columns.map(({ key, indexed }) => [key, indexed])),
  };
}

export function isSortable({ type, target }: EntityField): boolean {
  return !target && !/^(text|json|uuid|files)$/.test(type);
}

/** Whether its value suits a table's cell. */
export function isListed(field: EntityField): boolean {
  return isSortable(field) || isRelation(field);
}

function columnOf(
  field: EntityField,
  { isShown, isIndexed }: Record<'isShown' | 'isIndexed', boolean>,
): ListedColumn {
  return {
    key: modelKeyOf(field),
    ...(isSortable(field) && { sort: true }),
    filter: true,
    ...(isText(field) && { search: true }),
    ...(!isShown && { hidden: true }),
    // The join table of a `many` has its indexes anyway.
    ...(!isIndexed && field.type !== 'many' && { indexed: false }),
  };
}

/** What names a row, leads to another or was asked to have an index goes first. */
function chooseIndexed(fields: readonly EntityField[], count: number): EntityField[] {
  const { label } = labelsOf(fields);
  const possible = fields.filter(fitsIndex);
  const ranked = new Set([
    ...possible.filter(({ name, type }) => name === label || type === 'sequence'),
    ...possible.filter(({ target, modifiers }) => target || modifiers.length > 0),
    ...possible,
  ]);
  return [...ranked].slice(0, count);
}

function fitsIndex({ type, args }: EntityField): boolean {
  if (type === 'string') return Number(args[0] ?? 0) <= MAX_INDEXED_LENGTH;
  return !/^(text|json|many)$/.test(type);
}

function isText({ type }: EntityField): boolean {
  return /^(string|text|sequence)$/.test(type);
}
