import { AsyncLocalStorage } from 'node:async_hooks';
import type { Access } from '@mortise/core';
import type { Paged } from '@mortise/core/contracts';
import { Repository, type Specification } from '@mortise/db';
import { type AuditFilter, type AuditLog, type AuditQuery, can } from './contracts.ts';
import { startOfDay, startOfNextDay } from './days.ts';
import { Entry } from './models/entry.ts';

const BATCH_SIZE = 200;
const entries = new Repository(Entry);

export class AuditLogService implements AuditLog {
  readonly #access: Access;

  constructor(access: Access) {
    this.#access = access;
  }

  page({ page, pageSize, ...filter }: AuditQuery): Promise<Paged<Entry>> {
    return this.#access.at(filter.level, can.platform, () =>
      entries.page({ page, pageSize }, matching(filter)),
    );
  }

  read(filter: AuditFilter): AsyncIterable<Entry> {
    const access = this.#access;
    if (filter.level === 'platform') access.require(can.platform);
    // A streamed response reads after the handler has returned, when its scope is gone.
    const inCallerScope = AsyncLocalStorage.snapshot();
    const readBatch = (...more: Specification<Entry>[]) =>
      inCallerScope(() =>
        access.at(filter.level, can.platform, async () =>
          entries
            .query(matching(filter), ...more)
            .orderBy('id', 'desc')
            .limit(BATCH_SIZE),
        ),
      );

    async function* readAll(): AsyncGenerator<Entry> {
      let batch = await readBatch();
      while (batch.length > 0) {
        yield* batch;
        const oldest = batch.at(-1) as Entry;
        batch = await readBatch((query) => query.where('id', '<', oldest.id));
      }
    }
    return readAll();
  }
}

function matching({
  kind,
  entity,
  entityId,
  userId,
  from,
  to,
  timeZone = 'UTC',
  search,
}: AuditFilter): Specification<Entry> {
  return (query) => {
    for (const [field, value] of Object.entries({ kind, entity, entityId, userId }))
      if (value) query.where(field, value);
    if (from) query.where('at', '>=', startOfDay(from, timeZone));
    if (to) query.where('at', '<', startOfNextDay(to, timeZone));
    query.search(search, ['action', 'entity', 'entityId', 'userName']);
  };
}
