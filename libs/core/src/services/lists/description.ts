import { z } from 'zod';
import type { Paged } from '../../kernel/schemas/lists.ts';

const COLUMN_TYPES = [
  'text',
  'number',
  'sequence',
  'boolean',
  'enum',
  'date',
  'timestamp',
  'id',
  'json',
  'reference',
  'references',
] as const;

/** One column of a list, as a page or a file shows it to the caller. */
export interface ListColumn {
  /** Its name in rows, sorts and filters. */
  key: string;
  /** Its heading, translated. */
  label: string;
  /** What its cells hold. A `reference` is `{ id, label }`, and `references` is a list of those. */
  type: (typeof COLUMN_TYPES)[number];
  /** Whether `sort` takes it. */
  isSortable: boolean;
  /** Whether it is shown only once the user chooses it. */
  isHidden: boolean;
  /** The operators of its filter. Empty if it has none. */
  operators: string[];
  /** For an enum, its values with their translations. */
  choices?: { value: string; label: string }[];
  /** For references, the name of their entity or table. */
  entity?: string;
  /** For a number, its decimal places. */
  scale?: number;
}

/** What a list offers to the caller, in their language. */
export interface ListDescription {
  /** The name from `defineList`. */
  name: string;
  /** Its title. */
  title: string;
  /** The path below which its routes are. */
  api: string;
  /** The path of a record's page, with `:id` for its id. */
  link?: string;
  /** Whether it has columns to search in. */
  isSearchable: boolean;
  /** Whether the caller may list and restore deleted rows. */
  hasBin: boolean;
  /** Whether the caller may export it. */
  canExport: boolean;
  /** Whether the caller may create or change its rows from a file. */
  canImport: boolean;
  /** Its columns, except those that a policy hides from the caller. */
  columns: ListColumn[];
  /** The bulk actions that the caller may run on the rows in view. */
  actions: { name: string; label: string; confirm?: string }[];
  /** By id, the labels of the records that the current filters name. Null if one may not be read. */
  labels: Record<string, string | null>;
}

/** A page of a list with its description, as `ListTable` takes it. */
export interface ListPage<Row> extends Paged<Row> {
  /** What the list offers to the caller. */
  list: ListDescription;
}

const Column = z.object({
  key: z.string(),
  label: z.string(),
  type: z.enum(COLUMN_TYPES),
  isSortable: z.boolean(),
  isHidden: z.boolean(),
  operators: z.array(z.string()),
  choices: z.array(z.object({ value: z.string(), label: z.string() })).optional(),
  entity: z.string().optional(),
  scale: z.int().optional(),
});

export const Description: z.ZodType<ListDescription> = z.object({
  name: z.string(),
  title: z.string(),
  api: z.string(),
  link: z.string().optional(),
  isSearchable: z.boolean(),
  hasBin: z.boolean(),
  canExport: z.boolean(),
  canImport: z.boolean(),
  columns: z.array(Column),
  actions: z.array(
    z.object({ name: z.string(), label: z.string(), confirm: z.string().optional() }),
  ),
  labels: z.record(z.string(), z.string().nullable()),
});
