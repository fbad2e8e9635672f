import {
  AtLevel,
  defineContract,
  definePermissions,
  field,
  ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The audit log's permissions: `view` and `export` for a tenant's entries, and the platform-wide
 * `platform`, which the platform's entries need as well.
 */
export const can = definePermissions('audit-logs', ['view', 'export', 'platform'], {
  platform: ['platform'],
});

/**
 * What an audit entry records: a `change` to a row, a published `event`, or a `refusal` of a
 * request.
 */
export const Kind = z.enum(['change', 'event', 'refusal']);
export type Kind = z.output<typeof Kind>;

const text = z.string().trim().min(1).max(200).optional();

function isTimeZone(timeZone: string): boolean {
  try {
    return !!new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    return false;
  }
}

/**
 * Selects audit entries by level, kind, entity, user, date and search text. `from` and `to` are
 * days in `timeZone` (default UTC), both included.
 */
export const AuditFilter = AtLevel.extend({
  kind: Kind.optional(),
  entity: text,
  entityId: text,
  userId: text,
  from: field.date().optional(),
  to: field.date().optional(),
  /** An IANA name, such as `America/New_York`. Default: UTC. */
  timeZone: z.string().max(64).refine(isTimeZone, 'audit-logs.errors.timeZone').optional(),
  /** Matches the action, the entity, its id and the user's name. */
  search: text,
});
export type AuditFilter = z.output<typeof AuditFilter>;

/** An `AuditFilter` with `page` (default 1) and `pageSize` (default 20). `sort` has no effect. */
export const AuditQuery = ListQuery.extend(AuditFilter.shape);
export type AuditQuery = z.output<typeof AuditQuery>;

const Fields = z.record(z.string(), z.unknown()).nullable();

/** One audit entry: who did what to which entity, and when. Secret values are masked. */
export const EntryOut = z.object({
  id: z.string(),
  at: z.date(),
  kind: Kind,
  /** What happened to the row, the event's name (`core.asSystem` for an `asSystem`), or the refusal's code. */
  action: z.string(),
  /** The table, or the request that was refused. */
  entity: z.string().nullable(),
  entityId: z.string().nullable(),
  userId: z.string().nullable(),
  userName: z.string().nullable(),
  requestId: z.string().nullable(),
  /** Only the fields that changed. An event's payload is in `after`. */
  before: Fields,
  after: Fields,
  /**
   * The labels of the records that the changed fields refer to, by id. Null for one that is gone or
   * that the caller may not read. Only `page` gives them.
   */
  labels: z.record(z.string(), z.string().nullable()).optional(),
});
export type EntryOut = z.output<typeof EntryOut>;

/**
 * Reads the current tenant's audit entries, or the platform's. Entries are written automatically.
 * At the `tenant` level it checks no permission. It leaves out what record policies hide from the
 * caller.
 *
 * @example
 * ```ts
 * import type { AuditLog } from '@mortise/audit-logs/contracts';
 *
 * export async function lastEditorOf(log: AuditLog, entityId: string) {
 *   const { items } = await log.page({ level: 'tenant', entityId, page: 1, pageSize: 1 });
 *   return items[0]?.userName;
 * }
 * ```
 */
export interface AuditLog {
  /**
   * Returns one page of the matching entries, newest first.
   * @throws `ForbiddenError` at the `platform` level without `audit-logs.platform`.
   */
  page(query: AuditQuery): Promise<Paged<EntryOut>>;
  /**
   * Streams all matching entries, newest first, loading them in batches.
   * @throws `ForbiddenError` at the `platform` level without `audit-logs.platform`.
   */
  read(filter: AuditFilter): AsyncIterable<EntryOut>;
}

/** Inject this to get the service. The `audit-logs` module provides it. */
export const AuditLog = defineContract<AuditLog>('audit-logs');
