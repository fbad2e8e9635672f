import type { Access, List, Lists, Logger, Registry } from '@mortise/core';
import { defineContract, type ListDescription } from '@mortise/core/contracts';
import { cancellably } from '@mortise/db/tooling';
import { labelOf } from '../row-label.ts';
import type { SearchResults } from '../schemas.ts';

const ROWS_PER_LIST = 5;
const TIMEOUT_MS = 1500;
/** So that one search leaves database connections for other requests. */
const PARALLEL_LISTS = 4;

interface Dependencies {
  lists: Lists;
  access: Access;
  registry: Registry;
  logger: Logger;
}

export class SearchService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /** Finds the newest matches in each list that the caller may read. */
  async search(search: string): Promise<SearchResults> {
    const { lists, access } = this.#uses;
    const searched = lists.all
      .filter(({ link, permission }) => link && access.can(permission))
      .map((list) => ({ list, description: lists.describe(list) }))
      .filter(({ description }) => description.isSearchable);

    const results: SearchResults[] = [];
    const waiting = searched.entries();
    const work = async () => {
      for (const [index, { list, description }] of waiting)
        results[index] = await this.#searchIn(list, description, search);
    };
    await Promise.all(Array.from({ length: PARALLEL_LISTS }, work));
    return {
      items: results.flatMap(({ items }) => items),
      incomplete: results.flatMap(({ incomplete }) => incomplete),
    };
  }

  async #searchIn(
    list: List,
    description: ListDescription,
    search: string,
  ): Promise<SearchResults> {
    const { lists, logger } = this.#uses;
    const { name, title } = description;
    try {
      const page = await cancellably(
        () => lists.read(list, { search, match: 'auto', count: 'none', pageSize: ROWS_PER_LIST }),
        AbortSignal.timeout(TIMEOUT_MS),
      );
      const link = this.#linkOf(list);
      const items = page.items.map((row) => ({
        list: name,
        title,
        id: row.id,
        label: labelOf(description, row),
        href: link.replace(/:id\b/, encodeURIComponent(row.id)),
      }));
      return { items, incomplete: [] };
    } catch (err) {
      // The client has gone, as at each further keystroke. A timeout has another name.
      if ((err as Error).name === 'AbortError') throw err;
      logger.warn({ err, list: name }, 'A list could not be searched');
      return { items: [], incomplete: [title] };
    }
  }

  /** A record's page may need more than the list does. The caller then gets its row in the list. */
  #linkOf({ link, page }: List): string {
    const { registry, access } = this.#uses;
    const route = registry.modules
      .flatMap(({ routes }) => routes)
      .find(({ method, path }) => method === 'GET' && path === link);
    const needed = registry.permissions.find(({ name }) => name === route?.access);
    return link && (!needed || access.can(needed.name)) ? link : `${page}?filter[id]=:id`;
  }
}

export const RecordSearch = defineContract<SearchService>('lists.record-search');
