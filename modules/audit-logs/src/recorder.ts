import type { Access, Observer } from '@mortise/core';
import { PLATFORM } from '@mortise/core/contracts';
import { type Change, currentKnex, currentTenantId, currentUserId, withTenant } from '@mortise/db';
import { Entry } from './models/entry.ts';

const BATCH = 500;
// The entry itself says who and when.
const BOOKKEEPING = /^(id|tenantId|version|isDeleted|(created|updated|deleted)(At|By))$/;
// Beyond the columns that a model marks as sensitive.
const SECRET_NAME = /password|secret|token$/i;

export function createRecorder({ access }: { access: Access }): Observer {
  const record = (tenantId: string | null | undefined, entries: object[]) =>
    withTenant(tenantId ?? PLATFORM, async () => {
      const userId = currentUserId();
      const author = {
        userId,
        userName: userId === access.user?.id ? access.user?.name : undefined,
        requestId: access.requestId,
      };
      for (let start = 0; start < entries.length; start += BATCH) {
        const rows = entries.slice(start, start + BATCH).map((entry) => ({ ...author, ...entry }));
        await currentKnex(Entry.table.schema)(Entry.tableName).insert(rows);
      }
    });

  return {
    async onChanges(changes) {
      for (const [tenantId, own] of Map.groupBy(changes, (change) => change.tenantId))
        await record(tenantId, own.map(describe));
    },
    onEvent: (name, payload) => {
      const isObject = typeof payload === 'object' && !Array.isArray(payload);
      return record(currentTenantId(), [
        { kind: 'event', action: name, after: masked(isObject ? payload : { value: payload }) },
      ]);
    },
    onRefusal: ({ method, path, code }) =>
      record(currentTenantId(), [
        { kind: 'refusal', action: code, entity: `${method} ${path.slice(0, 500)}` },
      ]),
  };
}

function describe({ action, entity, entityId, before, after, changed }: Change): object {
  const fields = changed.filter((field) => !BOOKKEEPING.test(field));
  const side = (row: Change['before']) =>
    masked(row && Object.fromEntries(fields.map((field) => [field, row[field]])));
  return { kind: 'change', action, entity, entityId, before: side(before), after: side(after) };
}

function masked(value: unknown): string | null {
  const mask = (key: string, inner: unknown) =>
    SECRET_NAME.test(key) && inner !== null ? '********' : inner;
  return value === null ? null : JSON.stringify(value, mask);
}
