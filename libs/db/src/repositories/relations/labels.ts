import { hiddenFieldsOf } from '../../compiler/policies/field-rules.ts';
import { requireTableOf, rowsWithIds, sourceOf } from '../../compiler/rules/references.ts';
import { baseModelOf, type TableModel } from '../../models/define-table.ts';
import type { TableQuery } from '../../models/table-query.ts';
import type { ChoiceRequest, Reference } from '../../schema/entity.ts';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import type { Target } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import { currentPolicyCaller, isSystem } from '../../work/actor.ts';
import { PageReader } from '../lists/page-reader.ts';
import { type CursorPage, pageSizeOf } from '../lists/pages.ts';

/** The labels that the caller may read, by id. It takes one query. */
export async function findLabels(
  target: Target,
  ids: readonly string[],
  options: QueryOptions = {},
): Promise<Map<string, string | null>> {
  if (ids.length === 0 || !mayReadLabels(target)) return new Map();
  const source = sourceOf(target);
  if (source) {
    const found = await source.find([...new Set(ids)], { lock: false });
    return new Map(found.map(({ id, label }) => [id, label]));
  }
  const table = requireTableOf(target);
  const field = labelFieldOf(target, table);
  const rows: Row[] = await rowsWithIds(table, ids, options).select('id', field);
  return new Map(rows.map((row) => [String(row.id), labelOf(table, row, field)]));
}

/** One page of the records that the caller could refer to, in the order of their labels. */
export async function findChoices(
  target: Target,
  request: ChoiceRequest,
): Promise<CursorPage<Reference>> {
  const { search, cursor } = request;
  const pageSize = pageSizeOf(request);
  if (!mayReadLabels(target)) return { items: [], nextCursor: null };
  const source = sourceOf(target);
  if (source) return source.search({ search, cursor, pageSize });

  const table = requireTableOf(target);
  const field = labelFieldOf(target, table);
  const model = (target.model ?? baseModelOf(table)) as typeof TableModel;
  const query = () => model.query() as TableQuery<TableModel>;
  const listing = {
    sortable: [field],
    filterable: [],
    searchable: target.entity?.search ?? [field],
  };
  const uncounted = {
    search,
    cursor,
    pageSize,
    sort: field,
    count: 'none',
    match: 'auto',
  } as const;
  const page = await new PageReader(table, listing, uncounted, query).read();
  const items = page.items.map((row) => ({ id: row.id, label: labelOf(table, { ...row }, field) }));
  return { items, nextCursor: page.nextCursor ?? null };
}

export function mayReadLabels(target: Target): boolean {
  const { userId, can } = currentPolicyCaller();
  if (target.entity?.permission) return can(target.entity.permission);
  // The names of members are not for anonymous users.
  return !sourceOf(target) || userId !== undefined || isSystem();
}

export function labelFieldOf({ entity }: Target, table: Table): string {
  const own = [...table.columns].filter(([field]) => !table.managed.has(field));
  const firstString = own.find(([, { type }]) => type.kind === 'string')?.[0];
  const field = entity?.label ?? table.options.label ?? firstString;
  if (field && table.columns.has(field)) return field;
  throw table.definitionError('name the column that labels its rows, with the option { label }');
}

function labelOf(table: Table, row: Row, field: string): string | null {
  const value = row[field];
  if (value instanceof Date) return value.toISOString();
  if (value !== null) return String(value);
  return hiddenFieldsOf(table).includes(field) ? null : '';
}
