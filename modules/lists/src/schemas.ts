import { field } from '@mortise/core/contracts';
import { z } from 'zod';

export const RUN_STATES = ['running', 'done', 'cancelled', 'failed'] as const;

export const BulkRequest = z.strictObject({
  ids: z.array(field.string(200)).min(1).max(10_000).optional(),
  all: z.literal(true).optional(),
});

const SkippedRow = z.object({
  id: z.string(),
  label: z.string().optional(),
  code: z.string(),
  reason: z.string(),
});
export type SkippedRow = z.output<typeof SkippedRow>;

export const BulkReport = z.object({
  /** Null if the action was finished within its request. */
  id: z.string().nullable(),
  action: z.string(),
  state: z.enum(RUN_STATES),
  totalCount: z.int(),
  doneCount: z.int(),
  skippedCount: z.int(),
  skipped: z.array(SkippedRow),
});
export type BulkReport = z.output<typeof BulkReport>;

export const ViewSave = z.object({
  name: field.string(100),
  query: z.string().max(8000),
  isShared: z.boolean().default(false),
});
export type ViewSave = z.output<typeof ViewSave>;

export const ViewOut = z.object({
  id: z.string(),
  name: z.string(),
  query: z.string(),
  isShared: z.boolean(),
  /** Whether `query` lacks something that was saved, because the list no longer takes it. */
  isOutdated: z.boolean(),
});
export type ViewOut = z.output<typeof ViewOut>;

export const SearchResults = z.object({
  items: z.array(
    z.object({
      list: z.string(),
      title: z.string(),
      id: z.string(),
      label: z.string(),
      href: z.string(),
    }),
  ),
  /** The titles of the lists that failed, or took too long. */
  incomplete: z.array(z.string()),
});
export type SearchResults = z.output<typeof SearchResults>;
