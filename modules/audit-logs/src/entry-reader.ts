import { defineContract, type ListRequest, type Paged } from '@mortise/core/contracts';
import { z } from 'zod';
import { type AuditFilter, EntryOut } from './contracts.ts';

/** How the list of a changed record shows one of its fields. */
export const FieldDescription = z.object({
  label: z.string(),
  type: z.string(),
  choices: z.record(z.string(), z.string()).optional(),
});
export type FieldDescription = z.output<typeof FieldDescription>;

/** An entry as the list has it. `fields` describes the changed fields that a list declares. */
export const EntryRow = EntryOut.extend({
  fields: z.record(z.string(), FieldDescription).optional(),
});
export type EntryRow = z.output<typeof EntryRow>;

export interface EntryReader {
  /** Like `AuditLog.page`, with a list's filters, sorts and cursors. */
  list(request: ListRequest & AuditFilter): Promise<Paged<EntryRow>>;
}

export const EntryReader = defineContract<EntryReader>('audit-logs.reader');
