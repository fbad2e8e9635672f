import { Repository, type TableModel } from '@mortise/db';
import type { Labelled, Listing, Loaded, Table } from '@mortise/db/tooling';
import { z } from 'zod';
import type { NoUses, Uses } from '../../kernel/injection/contract.ts';
import { PAGE_FIELDS } from '../../kernel/schemas/lists.ts';
import { Allowed } from '../records/entity.ts';
import { cellSchema, type DeclaredColumn, declareColumn } from './columns.ts';
import { Description, type ListPage } from './description.ts';
import type { ListOptions } from './list-options.ts';
import { type ListRequest, type ListSelection, querySchemas } from './query-schemas.ts';

type ModelClass<M> = {
  new (): M;
  /** The definition from `defineTable`. */
  readonly table: Table;
  /** Starts an Objection query. */
  query(): unknown;
};

type LoadedRow<M, Key> = Loaded<M, 'allowed', Key & Labelled<M>>;
type RowOfList<M, Key> = Pick<
  LoadedRow<M, Key>,
  (Key | 'id' | 'allowed') & keyof LoadedRow<M, Key>
>;
type NoFields = Record<never, never>;
type Output<Shape extends z.ZodRawShape> = keyof Shape extends never
  ? unknown
  : z.output<z.ZodObject<Shape>>;

/** A list, as `defineList` returns it. */
export interface List<Row = { id: string }, Parameters = unknown> {
  /** Its name. */
  readonly name: string;
  /** The permission to read it. */
  readonly permission: string;
  /** The path below which its routes are. */
  readonly api: string;
  /** The path of its page. */
  readonly page: string;
  /** The path of a record's page, with `:id`. */
  readonly link?: string;
  /** Its model. */
  readonly model: ModelClass<TableModel>;
  /** Its columns, in reading order. */
  readonly columns: readonly DeclaredColumn[];
  /** Its sorts, filters and search, which a repository takes from its option `list`. */
  readonly listing: Listing;
  /** The schema of an API endpoint's query string. It counts exactly and searches inside words. */
  readonly query: z.ZodType<ListRequest & Parameters>;
  /** The schema of a view's query string, whose defaults suit a list of any size. */
  readonly pageQuery: z.ZodType<ListRequest & Parameters>;
  /** The schema of the query string without paging. Its output survives JSON, as in a job's payload. */
  readonly selection: z.ZodObject & z.ZodType<ListSelection & Parameters>;
  /** The schema of the prop that `Lists.show` fills and `ListTable` shows. */
  readonly props: z.ZodType<ListPage<Row>>;
  /** What it was defined with. */
  readonly options: ListOptions;
}

const NAME = /^[a-z][a-z0-9-]*(\.[a-z][\w-]*)?$/;
const ALLOWS_ALL = { update: true, delete: true, readOnly: [] };
const repositories = new WeakMap<object, Repository<TableModel>>();

/**
 * Declares a list once: its columns, filters, sorts and search. That gives its query schemas, its
 * table, its export and import, and the indexes that `mortise migration` writes. Add it to the
 * module's `lists`.
 *
 * @throws TypeError if the name or a column is not valid, or there is a bin without `SoftDeletes`.
 * @example
 * ```ts
 * import { defineList } from '@mortise/core';
 * import { column, compose, defineTable, MultiTenant } from '@mortise/db';
 *
 * const TaskTable = defineTable('tasks', 'task', { title: column.string(), dueOn: column.date() });
 * class Task extends compose(TaskTable, MultiTenant) {}
 *
 * export const taskList = defineList(Task, {
 *   name: 'tasks',
 *   permission: 'tasks.view',
 *   columns: { title: { sort: true, search: true }, dueOn: { sort: true, filter: true } },
 * });
 * ```
 */
export function defineList<
  M extends TableModel,
  Key extends keyof M & string,
  U extends Uses = NoUses,
  Create = unknown,
  Update = unknown,
  Row extends z.ZodObject = z.ZodObject<NoFields>,
  Parameters extends z.ZodRawShape = NoFields,
>(
  model: ModelClass<M>,
  options: ListOptions<Key, U, Create, Update, Row, Parameters>,
): List<Omit<RowOfList<M, Key>, keyof Row['shape']> & Output<Row['shape']>, Output<Parameters>>;
export function defineList(model: ModelClass<TableModel>, options: ListOptions): unknown {
  const { table } = model;
  const { name, permission, link } = options;
  checkOptions(table, options);
  const columns = Object.entries(options.columns).map(([key, each]) =>
    declareColumn(table, key, each),
  );
  const keysOf = (test: (column: DeclaredColumn) => unknown) =>
    columns.filter(test).map(({ key }) => key);
  const listing: Listing = {
    sortable: keysOf(({ sort }) => sort),
    filterable: keysOf(({ filter }) => filter),
    searchable: keysOf(({ search }) => search),
    indexed: Object.fromEntries(columns.map(({ key, indexed }) => [key, indexed])),
  };
  table.listings.push(listing);

  const row = z.object({
    id: z.string(),
    ...Object.fromEntries(columns.map((column) => [column.key, cellSchema(column)])),
    allowed: Allowed.default(ALLOWS_ALL),
    ...options.row?.shape,
  });
  const path = name.replace('.', '/');
  const list = {
    name,
    permission,
    link,
    api: options.api ?? `/api/${path}`,
    page: options.page ?? `/${path}`,
    model,
    columns,
    listing,
    ...querySchemas(table, columns, options),
    props: z.object({ items: z.array(row), ...PAGE_FIELDS, list: Description }),
    options,
  };
  const labels = keysOf(({ type }) => type === 'reference' || type === 'references');
  repositories.set(list, new Repository(model, { list, labels: labels as never }));
  return list;
}

export function repositoryOf(list: List): Repository<TableModel> {
  return repositories.get(list) as Repository<TableModel>;
}

function checkOptions(table: Table, options: ListOptions): void {
  const { name, link, restore, actions = {} } = options;
  if (!NAME.test(name))
    throw new TypeError(`Name the list "${name}" as "<module>" or "<module>.<plural>".`);
  const steps = [
    options,
    options.create,
    options.update,
    options.delete,
    restore,
    ...Object.values(actions),
  ];
  // `can.typo` is undefined in plain JavaScript, which must not open the list to everyone.
  if (
    steps.some((step) => step && !step.permission) ||
    ('export' in options && options.export === undefined)
  )
    throw new TypeError(`A permission of the list ${name} is undefined. Correct its name.`);
  if (
    [link, options.api, options.page].some(
      (path) => path !== undefined && !/^\/(?![/\\])/.test(path),
    )
  )
    throw new TypeError(
      `In the list ${name}, write link, api and page as paths, such as "/orders/:id".`,
    );
  if (restore && !table.hasSoftDeletes)
    throw new TypeError(
      `The list ${name} has restore, so give ${table.fullName} the mixin SoftDeletes.`,
    );
  const misnamed = Object.keys(actions).find(
    (key) => !/^(?!(delete|restore)$)[a-z][\w-]*$/.test(key),
  );
  if (misnamed)
    throw new TypeError(
      `Give the action "${misnamed}" of the list ${name} a name of letters and digits, and not delete or restore.`,
    );
  const unlabelled = Object.keys(actions).find((key) => !actions[key]?.label);
  if (unlabelled)
    throw new TypeError(
      `Give the action "${unlabelled}" of the list ${name} a label, such as "${name}.${unlabelled}".`,
    );
}
