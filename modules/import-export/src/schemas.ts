import { z } from 'zod';
import { ImportOptions, ImportOut } from './contracts.ts';

export const Format = z.enum(['csv', 'xlsx']);

export const UploadFields = ImportOptions.extend({
  /** Waits for the start even if there is no question. */
  review: z.boolean().optional(),
});

export const Preview = z.object({
  columns: z.array(z.string()),
  rows: z.array(
    z.object({
      row: z.int(),
      action: z.enum(['created', 'updated', 'unchanged', 'failed']),
      cells: z.array(z.string()),
      errors: z.array(z.string()),
    }),
  ),
});
export type Preview = z.output<typeof Preview>;

export const RecentImport = ImportOut.pick({ id: true, fileName: true, state: true });
export type RecentImport = z.output<typeof RecentImport>;

/** What a page says of the list that it imports into. */
export const Destination = z.object({ title: z.string(), api: z.string(), page: z.string() });
export type Destination = z.output<typeof Destination>;
