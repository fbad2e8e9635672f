import type { Access, Observer } from '@mortise/core';
import { PLATFORM } from '@mortise/core/contracts';
import {
  type Change,
  currentTenantId,
  currentUserId,
  Repository,
  toStorable,
  withTenant,
} from '@mortise/db';
import { Entry } from './models/entry.ts';

// The entry itself says who and when.
const BOOKKEEPING = /^(id|tenantId|version|isDeleted|(created|updated|deleted)(At|By))$/;
// Beyond the columns that a model marks as sensitive.
const SECRET_NAME = /password|secret|token$/i;

const entries = new Repository(Entry);

type AuditEntry = Parameters<typeof entries.append>[0];

export function createRecorder({ access }: { access: Access }): Observer {
  const record = (tenantId: string | null | undefined, entry: AuditEntry) => {
    const userId = currentUserId();
    const { user, requestId } = access;
    const userName = user && userId === user.id ? toStorable(user.name) : undefined;
    return withTenant(tenantId ?? PLATFORM, () =>
      entries.append({ userId, userName, requestId, ...entry }),
    );
  };

  return {
    async onChanges(changes) {
      for (const change of changes) await record(change.tenantId, describe(change));
    },
    onEvent: (name, payload) => {
      const isObject = typeof payload === 'object' && !Array.isArray(payload);
      return record(currentTenantId(), {
        kind: 'event',
        action: name,
        after: masked(isObject ? payload : { value: payload }),
      });
    },
    // The path of a refused platform act may name another tenant, or one of its users.
    onRefusal: ({ method, path, code }) =>
      record(access.requiredLevel === 'platform' ? PLATFORM : currentTenantId(), {
        kind: 'refusal',
        action: code,
        entity: `${method} ${path.slice(0, 500)}`,
      }),
  };
}

function describe({ action, entity, entityId, before, after, changed }: Change): AuditEntry {
  const fields = changed.filter((field) => !BOOKKEEPING.test(field));
  const side = (row: Change['before']) =>
    masked(row && Object.fromEntries(fields.map((field) => [field, row[field]])));
  return { kind: 'change', action, entity, entityId, before: side(before), after: side(after) };
}

function masked(value: unknown): Record<string, unknown> | null {
  const mask = (key: string, inner: unknown) =>
    SECRET_NAME.test(key) && inner !== null ? '********' : inner;
  return JSON.parse(JSON.stringify(toStorable(value), mask));
}
