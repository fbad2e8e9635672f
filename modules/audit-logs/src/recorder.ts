import type { Access, Observer } from '@mortise/core';
import { PLATFORM } from '@mortise/core/contracts';
import {
  type Change,
  currentTenantId,
  currentUserId,
  independently,
  Repository,
  toStorable,
  withTenant,
} from '@mortise/db';
import { Entry } from './models/entry.ts';
import { SYSTEM_ACCESS } from './system-access.ts';

// Left out of a change, since the audit entry itself says who and when.
const METADATA_FIELD = /^(id|tenantId|version|isDeleted|(created|updated|deleted)(At|By))$/;
// Masked in addition to the columns that a model marks as sensitive.
const SECRET_NAME = /password|secret|token$/i;

const entries = new Repository(Entry);

type NewAuditEntry = Parameters<typeof entries.append>[0];

export function createRecorder({ access }: { access: Access }): Observer {
  const record = (tenantId: string | null | undefined, entry: NewAuditEntry) => {
    const userId = currentUserId();
    const { user, requestId } = access;
    const userName = user && userId === user.id ? toStorable(user.name) : undefined;
    return withTenant(tenantId ?? PLATFORM, () =>
      entries.append({ userId, userName, requestId, ...entry }),
    );
  };

  return {
    async onChanges(changes) {
      for (const change of changes) await record(change.tenantId, toAuditEntry(change));
    },
    onEvent: (name, payload) => {
      const isObject = typeof payload === 'object' && !Array.isArray(payload);
      return record(currentTenantId(), {
        kind: 'event',
        action: name,
        after: masked(isObject ? payload : { value: payload }),
      });
    },
    // What the work has read is not undone by a rollback, so neither is its entry.
    onSystemAccess: ({ reason }) =>
      independently(() =>
        record(currentTenantId(), {
          kind: 'event',
          action: SYSTEM_ACCESS,
          after: masked({ reason }),
        }),
      ),
    // A refused platform request goes in the platform's log: its path may name another tenant.
    onRefusal: ({ method, path, code }) =>
      record(access.requiredLevel === 'platform' ? PLATFORM : currentTenantId(), {
        kind: 'refusal',
        action: code,
        entity: `${method} ${path.slice(0, 500)}`,
      }),
  };
}

function toAuditEntry({ action, entity, entityId, before, after, changed }: Change): NewAuditEntry {
  const fields = changed.filter((field) => !METADATA_FIELD.test(field));
  const changedFieldsOf = (row: Change['before']) =>
    masked(row && Object.fromEntries(fields.map((field) => [field, row[field]])));
  return {
    kind: 'change',
    action,
    entity,
    entityId,
    before: changedFieldsOf(before),
    after: changedFieldsOf(after),
  };
}

function masked(value: unknown): Record<string, unknown> | null {
  const mask = (key: string, inner: unknown) =>
    SECRET_NAME.test(key) && inner !== null ? '********' : inner;
  return JSON.parse(JSON.stringify(toStorable(value), mask));
}
