import {
  type Access,
  ConflictError,
  InvalidError,
  type List,
  type Lists,
  NotFoundError,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { currentTenantId, holdLock, Repository } from '@mortise/db';
import { can } from '../contracts.ts';
import { SavedView } from '../models/saved-view.ts';
import type { ViewOut, ViewSave } from '../schemas.ts';
import { usableQuery } from './usable-query.ts';

const MAX_VIEWS = 50;

const notFound = () => new NotFoundError('lists.errors.viewNotFound');
const views = new Repository(SavedView, { notFound });

interface Dependencies {
  lists: Lists;
  access: Access;
}

export class ViewService {
  readonly #lists: Lists;
  readonly #access: Access;

  constructor({ lists, access }: Dependencies) {
    this.#lists = lists;
    this.#access = access;
  }

  /** The caller's own views and the tenant's, by name. */
  async list(listName: string): Promise<ViewOut[]> {
    const list = this.#lists.get(listName);
    const userId = this.#access.requireUser().id;
    const found = await SavedView.query()
      .where('list', list.name)
      .where((query) => query.where('userId', userId).orWhereNull('userId'))
      .orderBy(['name', 'id']);
    return found.map((view) => this.#present(list, view));
  }

  /** Replaces the view of this name, if the same owner has one. */
  async save(listName: string, { name, query, isShared }: ViewSave): Promise<ViewOut> {
    const list = this.#lists.get(listName);
    if (isShared) this.#access.require(can.shareViews);
    const { query: queryString, refused } = usableQuery(list, this.#lists.describe(list), query);
    if (refused.length > 0) {
      const values = { parameters: refused.join(', ') };
      throw new InvalidError('lists.errors.invalidView', { field: 'query', values });
    }

    const owner = { list: list.name, userId: isShared ? null : this.#access.requireUser().id };
    // Two tabs would otherwise both add the name, or both pass the limit.
    await holdLock(`lists.views ${currentTenantId()} ${owner.list} ${owner.userId}`, 'lists');
    const saved = await SavedView.query().where(owner);
    const replaced = saved.find((view) => view.name === name);
    if (replaced) return this.#present(list, await views.update(replaced.id, { queryString }));
    if (saved.length >= MAX_VIEWS)
      throw new ConflictError('lists.errors.tooManyViews', { values: { limit: MAX_VIEWS } });
    return this.#present(list, await views.create({ ...owner, name, queryString }));
  }

  async delete(listName: string, id: string): Promise<void> {
    const list = this.#lists.get(listName);
    const view = await views.get(id);
    if (view.list !== list.name) throw notFound();
    if (view.userId === null) this.#access.require(can.shareViews);
    else if (view.userId !== this.#access.requireUser().id) throw notFound();
    await views.delete(id);
  }

  #present(list: List, { id, name, userId, queryString }: SavedView): ViewOut {
    const { query, refused } = usableQuery(list, this.#lists.describe(list), queryString);
    return { id, name, query, isShared: userId === null, isOutdated: refused.length > 0 };
  }
}

export const SavedViews = defineContract<ViewService>('lists.saved-views');
