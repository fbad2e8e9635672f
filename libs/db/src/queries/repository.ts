import { raw } from 'objection';
import { ConstraintError, RowNotFoundError } from '../errors.ts';
import type { NewRowOf, RowOf } from '../tables/column.ts';
import type { TableModel } from '../tables/define-table.ts';
import type { Table } from '../tables/table.ts';
import type { TableQuery } from '../tables/table-query.ts';
import { CompiledReads } from './compiled-reads.ts';
import { Ordering } from './ordering.ts';
import { allOf, type Specification } from './specification.ts';

const MAX_PAGE_SIZE = 100;

interface ListRequest {
  readonly pageSize?: number;
  readonly sort?: string;
  readonly search?: string;
  /** For a model with soft deletes. */
  readonly deleted?: 'only' | 'include';
}

export interface PageRequest extends ListRequest {
  readonly page?: number;
}

export interface CursorRequest extends ListRequest {
  readonly cursor?: string;
}

export interface Page<T> {
  items: T[];
  totalCount: number;
  page: number;
  pageSize: number;
}

export interface CursorPage<T> {
  items: T[];
  nextCursor: string | null;
}

export interface RepositoryOptions<M> {
  readonly sortable?: readonly (keyof M & string)[];
  readonly searchable?: readonly (keyof M & string)[];
  readonly notFound?: (id: string) => Error;
}

interface Listing<M> {
  slice(limit: number, offset: number): PromiseLike<M[]>;
  count(): Promise<number>;
}

type ModelClass<M> = { new (): M; readonly table: Table; query(): unknown };
type OwnColumns<M extends TableModel> = M['$columns'];
type Versioning = { readonly version?: number };

/** The everyday reads and writes of one model. `query()` is there for the rest. */
export class Repository<M extends TableModel> {
  readonly #model: ModelClass<M>;
  readonly #options: RepositoryOptions<M>;
  readonly #compiled: CompiledReads;

  constructor(model: ModelClass<M>, options: RepositoryOptions<M> = {}) {
    this.#model = model;
    this.#options = options;
    this.#compiled = new CompiledReads(model as never);
  }

  query(...specifications: Specification<M>[]): TableQuery<M> {
    const query = this.#model.query() as TableQuery<M>;
    allOf(...specifications)(query);
    return query;
  }

  async find(id: string): Promise<M | undefined> {
    if (!this.#model.table.fitsId(id)) return undefined;
    if (!this.#isPlain) return (await this.#byId(id).first()) as M | undefined;
    const column = `${this.#model.table.fullName}.id`;
    const [row] = await this.#compiled.rows(
      'find',
      [id],
      (wanted = '') => this.query().where(column, wanted) as never,
    );
    return row && (this.#compiled.toModel(row) as M);
  }

  /** With `lock`, others who lock or change the row wait until this unit of work ends. */
  async get(id: string, { lock = false } = {}): Promise<M> {
    return this.#found(id, lock ? (await this.#byId(id).forUpdate())[0] : await this.find(id));
  }

  async list(...specifications: Specification<M>[]): Promise<M[]> {
    return this.#ordering().apply(this.query(...specifications));
  }

  count(...specifications: Specification<M>[]): Promise<number> {
    return this.query(...specifications).resultSize();
  }

  async page(request: PageRequest, ...specifications: Specification<M>[]): Promise<Page<M>> {
    const page = within('page', request.page ?? 1, 1_000_000);
    const pageSize = within('pageSize', request.pageSize ?? 20, MAX_PAGE_SIZE);
    const offset = (page - 1) * pageSize;
    const { slice, count } = this.#listing(request, specifications);
    const items = await slice(pageSize, offset);
    const isLast = items.length < pageSize && (items.length > 0 || page === 1);
    return {
      items,
      totalCount: isLast ? offset + items.length : await count(),
      page,
      pageSize,
    };
  }

  /** Pages that neither skip nor repeat a row while others are inserted. */
  async cursorPage(
    request: CursorRequest,
    ...specifications: Specification<M>[]
  ): Promise<CursorPage<M>> {
    const pageSize = within('pageSize', request.pageSize ?? 20, MAX_PAGE_SIZE);
    const ordering = this.#ordering(request.sort);
    const query = ordering.apply(this.#search(request, specifications));
    if (request.cursor) ordering.after(query, request.cursor);
    const rows = await query.limit(pageSize + 1);
    const items = rows.slice(0, pageSize);
    return {
      items,
      nextCursor: rows.length > pageSize ? ordering.cursorOf(items.at(-1) as M) : null,
    };
  }

  async create(values: NewRowOf<OwnColumns<M>>): Promise<M> {
    return (await this.query().insert(values as never)) as unknown as M;
  }

  /** Changes the given fields. With a `version`, a stale one throws. */
  async update(id: string, values: Partial<RowOf<OwnColumns<M>>> & Versioning): Promise<M> {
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
    return this.query === Repository.prototype.query && this.#compiled.applies;
  }

  #listing(request: ListRequest, specifications: Specification<M>[]): Listing<M> {
    const ordering = this.#ordering(request.sort);
    const query = () => this.#search(request, specifications);
    // With its bounds in plain sight, PostgreSQL plans a first page once and not for each request.
    const slice = (limit: number, offset: unknown) => {
      const first = ordering.apply(query()).limit(limit, { skipBinding: true });
      return offset ? first.offset(raw('?', [offset]) as never) : first;
    };
    if (!this.#isPlain || request.search || request.deleted || specifications.length > 0)
      return { slice, count: () => query().resultSize() };
    const compiled = this.#compiled;
    return {
      async slice(limit, offset) {
        const key = `page ${limit} ${offset > 0} ${request.sort ?? ''}`;
        const rows = await compiled.rows(
          key,
          offset ? [offset] : [],
          (skipped) => slice(limit, skipped) as never,
        );
        return rows.map(compiled.toModel) as M[];
      },
      count: async () =>
        Number((await compiled.rows('count', [], () => query().count() as never))[0]?.count),
    };
  }

  #byId(id: string): TableQuery<M> {
    this.#found(id, this.#model.table.fitsId(id));
    return this.query().where(`${this.#model.table.fullName}.id`, id);
  }

  #search({ search, deleted }: ListRequest, specifications: Specification<M>[]): TableQuery<M> {
    const query = this.query(...specifications);
    if (deleted) query[deleted === 'only' ? 'onlyDeleted' : 'withDeleted']();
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

function within(field: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  throw new ConstraintError(
    'invalid',
    [field],
    `${field} must be a whole number from 1 to ${max}.`,
  );
}
