import type { PageRequest } from '@mortise/db';
import { currentPolicyCaller, idsFieldOf, isTimeZone, type Table } from '@mortise/db/tooling';
import { z } from 'zod';
import { ForbiddenError } from '../../kernel/errors/domain-errors.ts';
import { CursorQuery, ListQuery } from '../../kernel/schemas/lists.ts';
import { type DeclaredColumn, declareColumn } from './columns.ts';
import { filterSchema } from './filter-schema.ts';

/** What chooses and orders the rows of a list, without paging. */
export type ListSelection = Pick<
  PageRequest,
  'filter' | 'search' | 'sort' | 'timeZone' | 'deleted' | 'match'
>;

/** A request for a page of a list: a `ListQuery` with filters, a cursor and the way to count. */
export type ListRequest = ListQuery & PageRequest;

interface QuerySchemas {
  readonly selection: z.ZodObject;
  readonly query: z.ZodObject;
  readonly pageQuery: z.ZodObject;
}

interface QueryOptions {
  readonly parameters?: z.ZodRawShape;
  readonly restore?: { readonly permission: string };
}

const Match = z.enum(['anywhere', 'words', 'auto']);
const Count = z.enum(['exact', 'capped']);

export function querySchemas(
  table: Table,
  columns: readonly DeclaredColumn[],
  { parameters, restore }: QueryOptions,
): QuerySchemas {
  const sorts = ['id', ...columns.filter(({ sort }) => sort).map(({ key }) => key)];
  const filters = columns.filter(({ filter, key }) => filter && key !== 'id');
  const selection = z.object({
    filter: filterSchema(
      [...filters, declareColumn(table, 'id', { filter: true })],
      aliasesOf(table, filters),
    ),
    search: ListQuery.shape.search,
    sort: z
      .string()
      .max(64)
      .refine((sort) => !sort || sorts.includes(sort.replace(/^-/, '')), {
        message: 'core.validation.sort',
        params: { choices: sorts.join(', ') },
      })
      .optional()
      .meta({ description: `One of ${sorts.join(', ')}, with - in front for descending.` }),
    timeZone: z.string().max(64).refine(isTimeZone, 'core.validation.timeZone').optional(),
    deleted: z
      .enum(['only'])
      .refine(() => opensBin(restore), 'core.validation.noBin')
      .optional(),
    match: Match.optional(),
    ...parameters,
  });
  const query = selection.extend({
    page: ListQuery.shape.page,
    pageSize: ListQuery.shape.pageSize,
    cursor: CursorQuery.shape.cursor,
    count: Count.optional(),
  });
  const pageQuery = query.extend({ count: Count.default('capped'), match: Match.default('auto') });
  return { selection, query, pageQuery };
}

/** The schema checks the permission, so that no endpoint that takes it can forget to. */
function opensBin(restore: QueryOptions['restore']): boolean {
  if (!restore) return false;
  const { permission } = restore;
  if (currentPolicyCaller().can(permission)) return true;
  throw new ForbiddenError('core.errors.missingPermission', { values: { permission } });
}

/** A relation's filter also goes by the name under which its ids are written. */
function aliasesOf(table: Table, columns: readonly DeclaredColumn[]): Map<string, string> {
  const aliases = new Map<string, string>();
  for (const { key } of columns) {
    const relation = table.declaredRelations.get(key);
    if (relation?.kind === 'belongsTo') aliases.set(`${key}Id`, key);
    if (relation?.kind === 'manyToMany') aliases.set(relation.idsField ?? idsFieldOf(key), key);
  }
  return aliases;
}
