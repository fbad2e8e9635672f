import { AsyncLocalStorage } from 'node:async_hooks';
import type { Page } from '@mortise/db';
import { allowedActions } from '@mortise/db/tooling';
import { ForbiddenError, NotFoundError } from '../../kernel/errors/domain-errors.ts';
import type { Container } from '../../kernel/injection/container.ts';
import type { Services, Uses } from '../../kernel/injection/contract.ts';
import { Access } from '../access/access.ts';
import type { Translator } from '../translations/translator.ts';
import { type List, repositoryOf } from './define-list.ts';
import { describeList, filterLabels } from './describe-list.ts';
import type { ListDescription, ListPage } from './description.ts';
import type { Lists } from './lists.ts';
import type { ListRequest, ListSelection } from './query-schemas.ts';

export class ListService implements Lists {
  readonly all: readonly List[];
  readonly #container: Container;
  readonly #translator: Translator;

  constructor(all: readonly List[], container: Container, translator: Translator) {
    this.all = all;
    this.#container = container;
    this.#translator = translator;
  }

  get(name: string): List {
    const list = this.all.find((each) => each.name === name);
    if (!list) throw new NotFoundError();
    this.#access.require(list.permission);
    return list;
  }

  describe(list: List, { isBin = false } = {}): ListDescription {
    const access = this.#access;
    access.require(list.permission);
    const viewer = { t: this.#translator.t, can: (permission: string) => access.can(permission) };
    return describeList(list, viewer, { isBin });
  }

  async show<Row>(list: List<Row>, query: ListRequest): Promise<ListPage<Row>> {
    const page = await this.read(list, query);
    const description = this.describe(list as List, { isBin: query.deleted === 'only' });
    const labels = await filterLabels(list as List, query.filter);
    return { ...page, list: { ...description, labels } };
  }

  async read<Row>(list: List<Row>, request: Partial<ListRequest>): Promise<Page<Row>> {
    const { options } = list;
    this.#access.require(list.permission);
    if (request.deleted) this.#permitted(options.restore);
    if (!options.read) return repositoryOf(list as List).page(request) as Promise<Page<Row>>;
    const withDefaults = { ...list.query.parse({}), ...request };
    return options.read(withDefaults as never, this.#servicesOf(list)) as Promise<Page<Row>>;
  }

  batches<Row>(
    list: List<Row>,
    selection: ListSelection,
    { size = 1000, cursor }: { size?: number; cursor?: string } = {},
  ): AsyncIterable<{ items: Row[]; nextCursor: string | null }> {
    this.#access.require(list.permission);
    // A streamed response reads after the handler has returned, when its scope is gone.
    const asCaller = AsyncLocalStorage.snapshot();
    const read = (request: Partial<ListRequest>) =>
      asCaller(() => this.read(list, { ...request, page: 1, batchSize: size, count: 'none' }));

    async function* readAll(): AsyncGenerator<{ items: Row[]; nextCursor: string | null }> {
      let request: Partial<ListRequest> = { ...selection, cursor };
      for (;;) {
        const { items, nextCursor = null, matchesWords } = await read(request);
        yield { items, nextCursor };
        if (!nextCursor) return;
        // The list may cross the size at which `auto` changes its way to search.
        request = { ...request, cursor: nextCursor, match: matchesWords ? 'words' : 'anywhere' };
      }
    }
    return readAll();
  }

  async run(list: List, name: string, id: string): Promise<void> {
    const { delete: remove, restore, actions } = list.options;
    const all = new Map(Object.entries({ ...actions, delete: remove, restore }));
    this.#access.require(list.permission);
    const action = this.#permitted(all.get(name));
    await this.#authorize(list, id, name);
    await action.run(id, this.#servicesOf(list));
  }

  async create(list: List, values: unknown): Promise<unknown> {
    const create = this.#permitted(list.options.create);
    const valid = await this.#translator.validate(create.schema, values);
    return create.run(valid, this.#servicesOf(list));
  }

  async update(list: List, id: string, values: unknown): Promise<unknown> {
    const update = this.#permitted(list.options.update);
    const valid = await this.#translator.validate(update.schema, values);
    await this.#authorize(list, id, 'update');
    return update.run(id, valid, this.#servicesOf(list));
  }

  get #access(): Access {
    return this.#container.get(Access);
  }

  /** An action may do more than write its row, such as sending a mail, so it is checked beforehand. */
  async #authorize(list: List, id: string, action: string): Promise<void> {
    const { table } = list.model;
    const isRestore = action === 'restore';
    if (!table.fitsId(id)) throw new NotFoundError('core.errors.missingReference');
    if (list.options.read) {
      const deleted = isRestore ? 'only' : undefined;
      const { items } = await this.read(list, { filter: { id }, deleted, count: 'none' });
      if (items.length === 0) throw new NotFoundError('core.errors.missingReference');
      if (!table.policy) return;
    }
    const [allowed] = (await allowedActions(table, [id], { withDeleted: isRestore })).values();
    if (!allowed) throw new NotFoundError('core.errors.missingReference');
    if (!(isRestore || action === 'delete' ? allowed.delete : allowed.update))
      throw new ForbiddenError();
  }

  #permitted<Step extends { permission: string }>(step: Step | undefined): Step {
    if (!step) throw new NotFoundError();
    this.#access.require(step.permission);
    return step;
  }

  #servicesOf({ options }: Pick<List, 'options'>): Services<Uses> {
    return this.#container.resolve(options.uses ?? {});
  }
}
