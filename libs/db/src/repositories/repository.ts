import { RowNotFoundError } from '../errors/errors.ts';
import type { TableModel } from '../models/define-table.ts';
import { specifies } from '../models/objection/apply-specification.ts';
import type { TableQuery } from '../models/table-query.ts';
import type { NewRowOf, RowOf } from '../schema/columns/column.ts';
import type { ChoiceRequest, Reference } from '../schema/entity.ts';
import type { Listing } from '../schema/listing-definition.ts';
import type { Row } from '../schema/row.ts';
import type { Table } from '../schema/table.ts';
import { currentScope } from '../work/scope.ts';
import { savepoint } from '../work/unit-of-work.ts';
import { FastReads, isPlainPage } from './fast-path/fast-reads.ts';
import { FastWrites } from './fast-path/fast-writes.ts';
import { PathChooser } from './fast-path/path-chooser.ts';
import { SqlCache } from './fast-path/sql-cache.ts';
import { Ordering } from './lists/ordering.ts';
import { PageReader, SLICE } from './lists/page-reader.ts';
import type { CursorPage, CursorRequest, Page, PageRequest } from './lists/pages.ts';
import { allOf, type Specification } from './lists/specification.ts';
import {
  type Labelled,
  type Loadable,
  type Loaded,
  RelationLoader,
} from './relations/relation-loader.ts';
import { saveRelated, splitValues } from './relations/relation-saver.ts';

export interface RepositoryOptions<M, With = never, Labels = never> {
  /**
   * The relations to load as models with each row. `allowed` adds what the caller may do with the row,
   * which a model with a policy always gets. Default: none.
   */
  readonly with?: readonly With[];
  /** The relations to load as `{ id, label }` with each row, and to offer in `choices`. Default: none. */
  readonly labels?: readonly Labels[];
  /** A list from `defineList`, whose sorts, filters and search a page then takes. Default: none. */
  readonly list?: { readonly listing: Listing };
  /** The fields that a page may be sorted by, besides `id`. Default: none. */
  readonly sortable?: readonly (keyof M & string)[];
  /** The fields in which a page looks for `search`. Default: none, so a search finds nothing. */
  readonly searchable?: readonly (keyof M & string)[];
  /** Creates the error for an id without a row. Default: a `RowNotFoundError`. */
  readonly notFound?: (id: string) => Error;
}

type ModelClass<M> = {
  new (): M;
  /** The definition from `defineTable`. */
  readonly table: Table;
  /** Starts an Objection query. */
  query(): unknown;
};
type OwnColumns<M extends TableModel> = M['$columns'];
type Versioning = {
  /**
   * For optimistic locking on a `Versioned` model: the version that the row must have. Default:
   * any.
   */
  readonly version?: number;
};
type GetOptions = {
  /**
   * Makes others who lock or change the row, or add a reference to it, wait until this unit of work
   * ends. Default: false.
   */
  readonly lock?: boolean;
};

/**
 * The everyday reads and writes of one model. Its mixins and its policy apply to all of them. Use `query()` for
 * anything else.
 *
 * @example
 * ```ts
 * import { column, compose, defineTable, MultiTenant, Repository } from '@mortise/db';
 *
 * const TaskTable = defineTable('tasks', 'task', { title: column.string(80) });
 * class Task extends compose(TaskTable, MultiTenant) {}
 *
 * const tasks = new Repository(Task, { sortable: ['title'], searchable: ['title'] });
 * const task = await tasks.create({ title: 'Call back' });
 * ```
 */
export class Repository<
  M extends TableModel,
  With extends Loadable<M> = never,
  Labels extends Labelled<M> = never,
> {
  readonly #model: ModelClass<M>;
  readonly #options: RepositoryOptions<M, With, Labels>;
  readonly #listing: Listing;
  readonly #loader: RelationLoader;
  readonly #chooser: PathChooser;
  readonly #fastReads: FastReads<M>;
  readonly #fastWrites: FastWrites;

  constructor(model: ModelClass<M>, options: RepositoryOptions<M, With, Labels> = {}) {
    this.#model = model;
    this.#options = options;
    const { list, sortable = [], searchable } = options;
    this.#listing = {
      sortable: [...(list?.listing.sortable ?? []), ...sortable],
      filterable: list?.listing.filterable ?? [],
      searchable: searchable ?? list?.listing.searchable ?? [],
    };
    for (const field of sortable) model.table.repositorySorts.add(field);
    this.#loader = new RelationLoader(model as never, options.with, options.labels);
    this.#chooser = new PathChooser(
      model as never,
      () => this.query !== Repository.prototype.query,
    );
    const cache = new SqlCache(model as never);
    this.#fastReads = new FastReads(model as never, cache);
    this.#fastWrites = new FastWrites(model as never, cache);
  }

  /**
   * Starts an Objection query with the specifications applied. The other methods build on it, so a
   * subclass can override it to narrow them all.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   *
   * await tasks.query().where('title', 'like', 'Old%').delete();
   * ```
   */
  query(...specifications: Specification<M>[]): TableQuery<M> {
    const query = this.#model.query() as TableQuery<M>;
    allOf(...specifications)(query);
    return query;
  }

  /**
   * Reads the row with this id. Resolves to `undefined` if there is none, or the id is malformed.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   * declare const id: string;
   *
   * const title = (await tasks.find(id))?.title;
   * ```
   */
  async find(id: string): Promise<Loaded<M, With, Labels> | undefined> {
    if (!this.#model.table.fitsId(id)) return undefined;
    const row = this.#chooser.takesFastPath({ method: 'find' })
      ? await this.#fastReads.find(id)
      : (await this.#byId(id))[0];
    return row && this.#loadOne(row);
  }

  /**
   * Reads the row with this id, which has to exist.
   *
   * @throws RowNotFoundError, or the error of `notFound`, if there is no such row.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   * declare const id: string;
   *
   * const task = await tasks.get(id, { lock: true });
   * ```
   */
  async get(id: string, { lock = false }: GetOptions = {}): Promise<Loaded<M, With, Labels>> {
    if (lock) return this.#loadOne(this.#found(id, await this.#lock(id)));
    return this.#found(id, await this.find(id));
  }

  /**
   * Reads all rows that meet the specifications, newest first unless one of them sorts.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   *
   * const untitled = await tasks.list((query) => query.where('title', ''));
   * ```
   */
  async list(...specifications: Specification<M>[]): Promise<Loaded<M, With, Labels>[]> {
    const newestFirst = new Ordering(this.#model.table, undefined, []);
    return this.#load(await newestFirst.apply(this.query(...specifications)));
  }

  /** Counts the rows that `list` would return. */
  async count(...specifications: Specification<M>[]): Promise<number> {
    const query = this.query(...specifications);
    if (!specifies(query, SLICE)) return query.resultSize();
    return (await query.select(`${this.#model.table.fullName}.id`)).length;
  }

  /**
   * Reads one numbered page of the rows that meet the specifications, with their total count.
   *
   * @throws ConstraintError if `page`, `pageSize`, `sort` or a filter is not allowed.
   * @throws UnsupportedQueryError if a specification has a limit or an offset.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task, { sortable: ['title'], searchable: ['title'] });
   *
   * const { items, totalCount } = await tasks.page({ page: 2, sort: '-title', search: 'call' });
   * ```
   */
  async page(
    request: PageRequest,
    ...specifications: Specification<M>[]
  ): Promise<Page<Loaded<M, With, Labels>>> {
    const page =
      (await this.#fastPage(request, specifications)) ??
      (await this.#pageReader(request, specifications).read());
    return { ...page, items: await this.#load(page.items) };
  }

  /**
   * Reads the page after a cursor. Unlike numbered pages, these neither skip nor repeat a row while
   * others are inserted.
   *
   * @throws ConstraintError if `cursor`, `pageSize` or `sort` is not allowed.
   * @throws UnsupportedQueryError if a specification has an order, a limit or an offset.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   *
   * const { nextCursor } = await tasks.cursorPage({ pageSize: 50 });
   * if (nextCursor) await tasks.cursorPage({ pageSize: 50, cursor: nextCursor });
   * ```
   */
  async cursorPage(
    request: CursorRequest,
    ...specifications: Specification<M>[]
  ): Promise<CursorPage<Loaded<M, With, Labels>>> {
    const uncounted = { ...request, page: 1, count: 'none' } as const;
    const { items, nextCursor = null } = await this.#pageReader(uncounted, specifications).read();
    return { items: await this.#load(items), nextCursor };
  }

  /**
   * Reads a page of the records that a relation could refer to, for a picker. It has only those that
   * the caller may read, in the order of their labels.
   *
   * @throws ConstraintError if `relation` is not in the option `labels`, or the request is not valid.
   */
  choices(relation: string, request: ChoiceRequest = {}): Promise<CursorPage<Reference>> {
    return this.#loader.choices(relation, request);
  }

  /**
   * Inserts a row, and returns it with its id, its defaults and its mixins' fields. The values may
   * include the ids of a `manyToMany`, such as `tagIds`, and the children of a `hasMany`.
   *
   * @throws ConstraintError if a value is invalid, missing or taken, or refers to no row.
   * @throws AccessDeniedError if the model's policy does not let the caller create it.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   *
   * const { id } = await tasks.create({ title: 'Call back' });
   * ```
   */
  async create(values: NewRowOf<OwnColumns<M>>): Promise<Loaded<M, With, Labels>> {
    return this.#save(values, async (own) =>
      this.#chooser.takesFastPath({ method: 'create', values: own })
        ? ((await this.#fastWrites.insert(own)) as M)
        : ((await this.query().insert(own as never)) as M),
    );
  }

  /**
   * Inserts a row that the caller does not need back, such as a log entry. It may be sent with the
   * unit's next statement or its commit, and the database's error is then thrown there.
   *
   * @throws ConstraintError if a value is invalid.
   */
  async append(values: NewRowOf<OwnColumns<M>>): Promise<void> {
    if (this.#chooser.takesFastPath({ method: 'append', values })) {
      await this.#fastWrites.append(values);
    } else {
      await this.create(values);
    }
  }

  /**
   * Changes the given fields of a row, and returns the row. A list of ids for a `manyToMany`, or of
   * children for a `hasMany`, replaces those that the row has.
   *
   * @throws RowNotFoundError, or the error of `notFound`, if there is no such row.
   * @throws VersionConflictError if the row is not at `version`.
   * @throws ConstraintError if a value is invalid or taken, or refers to no row.
   * @throws AccessDeniedError if the caller can see the row and may not make this change.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   * declare const id: string;
   *
   * const task = await tasks.update(id, { title: 'Call again' });
   * ```
   */
  async update(
    id: string,
    values: Partial<RowOf<OwnColumns<M>>> & Versioning,
  ): Promise<Loaded<M, With, Labels>> {
    this.#checkId(id);
    return this.#save(values, (own) => this.#update(id, own));
  }

  async #update(id: string, values: Row & Versioning): Promise<M> {
    const changes = { ...values, id: undefined };
    if (this.#chooser.takesFastPath({ method: 'update', values: changes })) {
      return this.#found(id, (await this.#fastWrites.update(id, changes, values.version)) as M);
    }
    const query = this.#byId(id).expectVersion(values.version);
    // Naming the id keeps a change of no fields a real statement, with its version check.
    const rows = await query.returning('*').patch({ ...values, id } as never);
    return this.#found(id, (rows as unknown as M[])[0]);
  }

  /**
   * Deletes a row, softly if the model has `SoftDeletes`.
   *
   * @throws RowNotFoundError, or the error of `notFound`, if there is no such row.
   * @throws VersionConflictError if the row is not at `version`.
   * @throws ConstraintError `in_use` if a relation restricts it, or a hard delete finds a reference.
   * @throws AccessDeniedError if the caller can see the row and may not delete it.
   *
   * @example
   * ```ts
   * import { column, defineTable, Repository } from '@mortise/db';
   *
   * const Task = defineTable('tasks', 'task', { title: column.text() }, { global: true });
   * const tasks = new Repository(Task);
   * declare const id: string;
   *
   * await tasks.delete(id);
   * ```
   */
  async delete(id: string, { version }: Versioning = {}): Promise<void> {
    const count = await this.#byId(id).expectVersion(version).delete();
    if (!count) throw this.#notFound(id);
  }

  /**
   * Undeletes a soft-deleted row with the rows that its delete cascaded to, and returns it.
   *
   * @throws RowNotFoundError, or the error of `notFound`, if there is no such deleted row.
   * @throws ConstraintError `duplicate` if a live row has taken one of its unique values, and
   * `missing_reference` if a record that it belongs to is deleted.
   * @throws UnsupportedQueryError if the table lacks `SoftDeletes`.
   */
  async restore(id: string): Promise<Loaded<M, With, Labels>> {
    const count = await this.#byId(id).restore();
    if (!count) throw this.#notFound(id);
    return this.get(id);
  }

  /** Writes the row and then its relations, all or nothing. */
  async #save(values: object, write: (own: Row) => Promise<M>): Promise<Loaded<M, With, Labels>> {
    const { table } = this.#model;
    const { own, related } = splitValues(table, values);
    if (related.size === 0) return this.#loadOne(await write(own));
    const saved = await savepoint(async () => {
      const row = await write(own);
      await saveRelated(table, row, related);
      return row;
    });
    return this.#loadOne(saved);
  }

  async #load(rows: M[]): Promise<Loaded<M, With, Labels>[]> {
    if (this.#loader.loadsAnything) await this.#loader.load(rows);
    return rows as never;
  }

  #loadOne(row: M): Loaded<M, With, Labels> | Promise<Loaded<M, With, Labels>> {
    return (this.#loader.loadsAnything ? this.#loader.load([row]).then(() => row) : row) as never;
  }

  /**
   * The full lock waits for the units that are adding references to the row. Two such units would
   * wait for each other, so one that may be among them takes it only if it is free.
   */
  async #lock(id: string): Promise<M | undefined> {
    const mayRefer = currentScope().frame?.unit.referredTables.has(this.#model.table.fullName);
    if (!mayRefer) return (await this.#byId(id).forUpdate())[0];
    const [row] = await this.#byId(id).forNoKeyUpdate();
    if (row) await this.#byId(id).forUpdate().skipLocked().resultSize();
    return row;
  }

  #byId(id: string): TableQuery<M> {
    this.#checkId(id);
    return this.query().where(`${this.#model.table.fullName}.id`, id);
  }

  #pageReader(request: PageRequest, specifications: Specification<M>[]): PageReader<M> {
    const query = () => this.query(...specifications);
    return new PageReader(this.#model.table, this.#listing, request, query);
  }

  async #fastPage(
    request: PageRequest,
    specifications: Specification<M>[],
  ): Promise<Page<M> | undefined> {
    const isPlain = specifications.length === 0 && isPlainPage(request);
    if (!this.#chooser.takesFastPath({ method: 'page', isFiltered: !isPlain })) return undefined;
    return this.#fastReads.page(
      new Ordering(this.#model.table, request.sort, this.#listing.sortable),
      request,
    );
  }

  #checkId(id: string): void {
    if (!this.#model.table.fitsId(id)) throw this.#notFound(id);
  }

  #found<Found>(id: string, row: Found | undefined): Found {
    if (row) return row;
    throw this.#notFound(id);
  }

  #notFound(id: string): Error {
    return this.#options.notFound?.(id) ?? new RowNotFoundError(this.#model.table.name);
  }
}
