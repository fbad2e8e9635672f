import {
  AtLevel,
  defineContract,
  definePermissions,
  field,
  ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('audit-logs', ['view', 'export', 'platform'], {
  platform: ['platform'],
});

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

/** `from` and `to` are days in `timeZone`, both included. */
export const AuditFilter = AtLevel.extend({
  kind: Kind.optional(),
  entity: text,
  entityId: text,
  userId: text,
  from: field.date().optional(),
  to: field.date().optional(),
  /** An IANA name, such as `America/New_York`. Default: UTC. */
  timeZone: z.string().max(64).refine(isTimeZone, 'audit-logs.errors.timeZone').optional(),
  search: text,
});
export type AuditFilter = z.output<typeof AuditFilter>;

export const AuditQuery = ListQuery.extend(AuditFilter.shape);
export type AuditQuery = z.output<typeof AuditQuery>;

const Fields = z.record(z.string(), z.unknown()).nullable();

export const EntryOut = z.object({
  id: z.string(),
  at: z.date(),
  kind: Kind,
  /** What happened to the row, the event's name, or the refusal's code. */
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
});
export type EntryOut = z.output<typeof EntryOut>;

export interface AuditLog {
  page(query: AuditQuery): Promise<Paged<EntryOut>>;
  /** Newest first, a batch at a time. */
  read(filter: AuditFilter): AsyncIterable<EntryOut>;
}
export const AuditLog = defineContract<AuditLog>('audit-logs');
