import { AsyncLocalStorage } from 'node:async_hooks';
import type { Access } from '@mortise/core';
import type { Paged } from '@mortise/core/contracts';
import { Repository, type Specification } from '@mortise/db';
import { type AuditFilter, type AuditLog, type AuditQuery, can } from './contracts.ts';
import { startOfDay, startOfNextDay } from './days.ts';
import { Entry } from './models/entry.ts';

const BATCH = 200;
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
    // A response pulls from this after the handler has returned, and outside its scope.
    const inScope = AsyncLocalStorage.snapshot();
    const batchBefore = (id?: string) => {
      const older: Specification<Entry> = (query) => id && query.where('id', '<', id);
      return inScope(() =>
        access.at(filter.level, can.platform, async () =>
          entries.query(matching(filter), older).orderBy('id', 'desc').limit(BATCH),
        ),
      );
    };
    return (async function* () {
      for (
        let batch = await batchBefore();
        batch.length > 0;
        batch = await batchBefore(batch.at(-1)?.id)
      )
        yield* batch;
    })();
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
