import { AsyncLocalStorage } from 'node:async_hooks';
import type { Access, Lists, Translator } from '@mortise/core';
import type { ListRequest, Paged } from '@mortise/core/contracts';
import { Repository, type Specification } from '@mortise/db';
import { startOfDay, startOfNextDay } from '@mortise/db/tooling';
import {
  type AuditFilter,
  type AuditLog,
  type AuditQuery,
  can,
  type EntryOut,
} from './contracts.ts';
import { entryList } from './entry-list.ts';
import type { EntryReader, EntryRow } from './entry-reader.ts';
import { describeFields } from './field-descriptions.ts';
import { addLabels } from './labels.ts';
import { Entry } from './models/entry.ts';
import { redact } from './policies/redact.ts';
import { visibleChanges } from './policies/visible-changes.ts';

const BATCH = { page: 1, batchSize: 200, count: 'none', sort: '-id' } as const;
const entries = new Repository(Entry, { list: entryList });

interface Dependencies {
  access: Access;
  lists: Lists;
  translator: Translator;
}

export class AuditLogService implements AuditLog, EntryReader {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  page(query: AuditQuery): Promise<Paged<EntryOut>> {
    return this.#find({ ...query, sort: undefined });
  }

  async list(request: ListRequest & AuditFilter): Promise<Paged<EntryRow>> {
    const { lists, translator } = this.#uses;
    // The index of `at` has a range in this order, wherever it lies in the log.
    const isByTime = request.filter?.at || request.from || request.to;
    const page = await this.#find({
      ...request,
      sort: request.sort || (isByTime ? '-at' : undefined),
    });
    describeFields(page.items, lists.all, translator);
    return page;
  }

  read(filter: AuditFilter): AsyncIterable<EntryOut> {
    const { access } = this.#uses;
    if (filter.level === 'platform') access.require(can.platform);
    // A streamed response reads after the handler has returned, when its scope is gone.
    const inCallerScope = AsyncLocalStorage.snapshot();
    let chosen: Specification<Entry>[] | undefined;
    const readBatch = (cursor?: string) =>
      inCallerScope(() =>
        access.at(filter.level, can.platform, async () => {
          chosen ??= await specificationsOf(filter);
          const batch = await entries.page({ ...filter, ...BATCH, cursor }, ...chosen);
          await redact(batch.items);
          return batch;
        }),
      );

    async function* readAll(): AsyncGenerator<Entry> {
      let cursor: string | undefined;
      do {
        const { items, nextCursor } = await readBatch(cursor);
        yield* items;
        cursor = nextCursor ?? undefined;
      } while (cursor);
    }
    return readAll();
  }

  #find(request: ListRequest & AuditFilter): Promise<Paged<EntryOut>> {
    return this.#uses.access.at(request.level, can.platform, async () => {
      const found = await entries.page(request, ...(await specificationsOf(request)));
      await redact(found.items);
      // An export has no use for labels.
      if (!request.batchSize) await addLabels(found.items);
      return found;
    });
  }
}

async function specificationsOf(
  request: AuditFilter & Pick<ListRequest, 'filter'>,
): Promise<Specification<Entry>[]> {
  const entityId = request.entityId ?? onlyValue(request.filter?.entityId);
  const narrowed = { ...request, entityId };
  return [matching(narrowed), await visibleChanges(narrowed)];
}

/** A filter of text ignores letter case, and only an exact comparison can use the index of ids. */
function onlyValue(tests: NonNullable<ListRequest['filter']>[string]): string | undefined {
  return typeof tests === 'object' && 'eq' in tests ? tests.eq?.toString() : undefined;
}

function matching({
  kind,
  entity,
  entityId,
  userId,
  from,
  to,
  timeZone = 'UTC',
}: AuditFilter): Specification<Entry> {
  return (query) => {
    for (const [field, value] of Object.entries({ kind, entity, entityId, userId }))
      if (value) query.where(field, value);
    if (from) query.where('at', '>=', startOfDay(from, timeZone));
    if (to) query.where('at', '<', startOfNextDay(to, timeZone));
  };
}
