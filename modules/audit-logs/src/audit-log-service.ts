import { AsyncLocalStorage } from 'node:async_hooks';
import type { Access } from '@mortise/core';
import type { Paged } from '@mortise/core/contracts';
import { Repository, type Specification } from '@mortise/db';
import { startOfDay, startOfNextDay } from '@mortise/db/tooling';
import {
  type AuditFilter,
  type AuditLog,
  type AuditQuery,
  can,
  type EntryOut,
} from './contracts.ts';
import { addLabels } from './labels.ts';
import { Entry } from './models/entry.ts';
import { redact } from './policies/redact.ts';
import { visibleChanges } from './policies/visible-changes.ts';

const BATCH_SIZE = 200;
const entries = new Repository(Entry);

export class AuditLogService implements AuditLog {
  readonly #access: Access;

  constructor(access: Access) {
    this.#access = access;
  }

  page({ page, pageSize, ...filter }: AuditQuery): Promise<Paged<EntryOut>> {
    return this.#access.at(filter.level, can.platform, async () => {
      const found = await entries.page(
        { page, pageSize },
        matching(filter),
        await visibleChanges(filter),
      );
      await redact(found.items);
      await addLabels(found.items);
      return found;
    });
  }

  read(filter: AuditFilter): AsyncIterable<EntryOut> {
    const access = this.#access;
    if (filter.level === 'platform') access.require(can.platform);
    // A streamed response reads after the handler has returned, when its scope is gone.
    const inCallerScope = AsyncLocalStorage.snapshot();
    let visible: Specification<Entry> | undefined;
    const readBatch = (...more: Specification<Entry>[]) =>
      inCallerScope(() =>
        access.at(filter.level, can.platform, async () => {
          visible ??= await visibleChanges(filter);
          const batch = await entries
            .query(matching(filter), visible, ...more)
            .orderBy('id', 'desc')
            .limit(BATCH_SIZE);
          await redact(batch);
          return batch;
        }),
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
