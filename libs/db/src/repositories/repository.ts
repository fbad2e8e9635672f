import { RowNotFoundError, UnsupportedQueryError } from '../errors/errors.ts';
import type { TableModel } from '../models/define-table.ts';
import type { TableQuery } from '../models/table-query.ts';
import type { NewRowOf, RowOf } from '../schema/columns/column.ts';
import type { Table } from '../schema/table.ts';
import { currentScope } from '../work/scope.ts';
import type { Row } from '../work/statement.ts';
import { CompiledReads } from './fast-path/fast-reads.ts';
import { CompiledWrites } from './fast-path/fast-writes.ts';
import { isPredictable, plainValues, scopeFits } from './fast-path/path-chooser.ts';
import { CompiledStatements } from './fast-path/sql-cache.ts';
import { Ordering } from './lists/ordering.ts';
import {
  type CursorPage,
  type CursorRequest,
  type ListRequest,
  type Page,
  type PageRequest,
  pageNumberOf,
  pageSizeOf,
} from './lists/pages.ts';
import { allOf, type Specification, specifies } from './lists/specification.ts';

export interface RepositoryOptions<M> {
  readonly sortable?: readonly (keyof M & string)[];
  readonly searchable?: readonly (keyof M & string)[];
  readonly notFound?: (id: string) => Error;
}

type ModelClass<M> = { new (): M; readonly table: Table; query(): unknown };
type OwnColumns<M extends TableModel> = M['$columns'];
type Versioning = { readonly version?: number };

const SLICE = /^(limit|offset)$/;

/** The everyday reads and writes of one model. `query()` is there for the rest. */
export class Repository<M extends TableModel> {
  readonly #model: ModelClass<M>;
  readonly #options: RepositoryOptions<M>;
  readonly #isPredictable: boolean;
  readonly #reads: CompiledReads<M>;
  readonly #writes: CompiledWrites;

  constructor(model: ModelClass<M>, options: RepositoryOptions<M> = {}) {
    this.#model = model;
    this.#options = options;
    this.#isPredictable = isPredictable(model as never);
    const statements = new CompiledStatements(model as never);
    this.#reads = new CompiledReads(model as never, statements);
    this.#writes = new CompiledWrites(model as never, statements);
  }

  query(...specifications: Specification<M>[]): TableQuery<M> {
    const query = this.#model.query() as TableQuery<M>;
    allOf(...specifications)(query);
    return query;
  }

  async find(id: string): Promise<M | undefined> {
    if (!this.#model.table.fitsId(id)) return undefined;
    return this.#isPlain ? this.#reads.find(id) : (await this.#byId(id))[0];
  }

  /**
   * With `lock`, others who lock or change the row, or add a reference to it, wait until this unit
   * of work ends.
   */
  async get(id: string, { lock = false } = {}): Promise<M> {
    return this.#found(id, await (lock ? this.#lock(id) : this.find(id)));
  }

  async list(...specifications: Specification<M>[]): Promise<M[]> {
    return this.#ordering().apply(this.query(...specifications));
  }

  /** How many rows `list` would give. */
  async count(...specifications: Specification<M>[]): Promise<number> {
    const query = this.query(...specifications);
    if (!specifies(query, SLICE)) return query.resultSize();
    return (await query.select(`${this.#model.table.fullName}.id`)).length;
  }

  async page(request: PageRequest, ...specifications: Specification<M>[]): Promise<Page<M>> {
    const [page, pageSize] = [pageNumberOf(request), pageSizeOf(request)];
    const [ordering, offset] = [this.#ordering(request.sort), (page - 1) * pageSize];
    const query = () => this.#search(request, specifications);
    const isWholeTable = !request.search && !request.deleted && specifications.length === 0;
    const { items, totalCount }: { items: M[]; totalCount?: number } =
      this.#isPlain && isWholeTable
        ? await this.#reads.slice(ordering, pageSize, offset)
        : { items: await ordering.apply(query()).limit(pageSize).offset(offset) };
    const isLast = items.length < pageSize && (items.length > 0 || page === 1);
    return {
      items,
      totalCount: totalCount ?? (isLast ? offset + items.length : await query().resultSize()),
      page,
      pageSize,
    };
  }

  /** Pages that neither skip nor repeat a row while others are inserted. */
  async cursorPage(
    request: CursorRequest,
    ...specifications: Specification<M>[]
  ): Promise<CursorPage<M>> {
    const pageSize = pageSizeOf(request);
    const ordering = this.#ordering(request.sort);
    const query = this.#search(request, specifications);
    if (specifies(query, /^orderBy/)) {
      throw new UnsupportedQueryError(
        'A cursor cannot follow orderBy(). Pass the order as sort, or use page().',
      );
    }
    return ordering.readAfter(query.clearOrder(), request.cursor, pageSize);
  }

  async create(values: NewRowOf<OwnColumns<M>>): Promise<M> {
    const plain = this.#plain(values);
    return (await (plain ? this.#writes.insert(plain) : this.query().insert(values as never))) as M;
  }

  /**
   * Adds a row that the caller does not need back, such as a log's. It may wait for the round trip
   * of the unit's next statement or of its commit, and an error of the database is thrown there.
   */
  async append(values: NewRowOf<OwnColumns<M>>): Promise<void> {
    const plain = this.#model.table.needsSupervision ? undefined : this.#plain(values);
    await (plain ? this.#writes.append(plain) : this.create(values));
  }

  /** Changes the given fields. With a `version`, a stale one throws. */
  async update(id: string, values: Partial<RowOf<OwnColumns<M>>> & Versioning): Promise<M> {
    const { table } = this.#model;
    const plain = table.fitsId(id) && this.#plain({ ...values, id: undefined });
    if (plain && (values.version === undefined || table.has('Versioned')))
      return this.#found(id, (await this.#writes.update(id, plain, values.version)) as M);
    const query = this.#byId(id).expectVersion(values.version);
    // Naming the id keeps a change of no fields a real statement, with its version check.
    const rows = await query.returning('*').patch({ ...values, id } as never);
    return this.#found(id, (rows as unknown as M[])[0]);
  }

  async delete(id: string, { version }: Versioning = {}): Promise<void> {
    this.#found(id, await this.#byId(id).expectVersion(version).delete());
  }

  async restore(id: string): Promise<M> {
    this.#found(id, await this.#byId(id).restore());
    return this.get(id);
  }

  /** A subclass may narrow `query()` in ways that a kept statement would miss. */
  get #isPlain(): boolean {
    return (
      this.#isPredictable &&
      this.query === Repository.prototype.query &&
      scopeFits(this.#model.table)
    );
  }

  #plain(values: object): Row | undefined {
    return this.#isPlain ? plainValues(this.#model.table, values) : undefined;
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
    this.#found(id, this.#model.table.fitsId(id));
    return this.query().where(`${this.#model.table.fullName}.id`, id);
  }

  #search({ search, deleted }: ListRequest, specifications: Specification<M>[]): TableQuery<M> {
    const visibility: Specification<M> = (query) =>
      deleted === 'only' ? query.onlyDeleted() : query.withDeleted();
    const query = this.query(...specifications);
    if (deleted) allOf(visibility)(query);
    if (specifies(query, SLICE)) {
      throw new UnsupportedQueryError(
        'A page sets its own limit() and offset(). Leave them out of the specification, or use list().',
      );
    }
    return query.search(search, this.#options.searchable ?? []);
  }

  #ordering(sort?: string): Ordering {
    return new Ordering(this.#model.table.fullName, sort, this.#options.sortable ?? []);
  }

  #found<T>(id: string, result: T | undefined): T {
    if (result) return result;
    throw this.#options.notFound?.(id) ?? new RowNotFoundError(this.#model.table.name);
  }
}
