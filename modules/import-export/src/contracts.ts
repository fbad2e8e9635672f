import { z } from 'zod';

const Heading = z.string().max(300);

/** How to read a file. Each is optional, and a column goes by its `name` in `ImportOut`. */
export const ImportOptions = z.strictObject({
  /** The field by which rows update existing records: `id` or a unique one. Default: none. */
  key: z.string().max(100).nullable().optional(),
  /** For each column to correct, its field, or null to leave it out. */
  mapping: z.record(Heading, z.string().max(100).nullable()).optional(),
  /** For each column, its decimal mark. */
  decimal: z.record(Heading, z.enum(['point', 'comma'])).optional(),
  /** For each column, how to read 03/04/2027. */
  dateOrder: z.record(Heading, z.enum(['day-first', 'month-first'])).optional(),
  /** For each column, the century of two-digit years. */
  century: z.record(Heading, z.enum(['2000', '1900', 'nearest'])).optional(),
  /** The IANA time zone of times that name none. */
  timeZone: z.string().max(64).optional(),
  /** The encoding of a CSV file, such as `windows-1252`. */
  encoding: z.string().max(30).optional(),
  /** The separator of a CSV file. */
  delimiter: z
    .string()
    .regex(/^[^"\r\n\0]$/)
    .optional(),
  /** The name of the sheet to read from an XLSX file. */
  sheet: z.string().max(100).optional(),
  /** The number of the row that holds the headings. */
  headerRow: z.int().min(1).max(1000).optional(),
});
/** How to read a file. */
export type ImportOptions = z.output<typeof ImportOptions>;

/** Why a row was not imported. Without `row`, why the import as a whole has failed. */
export const ImportError = z.object({
  /** The number that a spreadsheet shows beside the row. */
  row: z.int().optional(),
  /** The field at fault, if it is one. */
  field: z.string().optional(),
  /** The name of the column that holds that field. */
  column: z.string().optional(),
  /** The cause, in the uploader's language. */
  message: z.string(),
});
/** Why a row, or a whole file, was not imported. */
export type ImportError = z.output<typeof ImportError>;

/** An import, as `GET /api/imports/:id` returns it. */
export const ImportOut = z.object({
  /** Its id. */
  id: z.string(),
  /** The name of its list. */
  list: z.string(),
  /** The name of the uploaded file. */
  fileName: z.string(),
  /** `done` means that every row was tried. `needs-input` waits for answers, or for the start. */
  state: z.enum(['running', 'done', 'failed', 'needs-input']),
  /** The number of rows in the file. Null until it has been read. */
  total: z.int().nullable(),
  /** The number of rows that have been tried. */
  processed: z.int(),
  /** The number of rows that became new records. */
  created: z.int(),
  /** The number of rows that changed a record. */
  updated: z.int(),
  /** The number of rows that equal their record. */
  unchanged: z.int(),
  /** The number of rows that were refused. */
  failed: z.int(),
  /** The cause of the state `failed`, and the errors of the first 100 failed rows. */
  errors: z.array(ImportError),
  /** What has to be answered before the start. To answer, send the `options` of a choice. */
  questions: z.array(
    z.object({
      /** The option that it is about. */
      option: z.string(),
      /** The question, translated. */
      text: z.string(),
      /** The possible answers. */
      choices: z.array(z.object({ label: z.string(), options: ImportOptions })),
    }),
  ),
  /** The file's columns. One without a `field` is left out. */
  columns: z.array(
    z.object({ name: z.string(), field: z.string().nullable(), samples: z.array(z.string()) }),
  ),
  /** The fields that a column can go to. One that `isKey` can be the option `key`. */
  fields: z.array(
    z.object({ key: z.string(), label: z.string(), isKey: z.boolean(), isWritable: z.boolean() }),
  ),
  /** The options that were sent, and those that were detected for the file as a whole. */
  options: ImportOptions,
  /** Whether it has stopped or stalled in a way that `POST /api/imports/:id/start` resumes. */
  canResume: z.boolean(),
  /** When it is deleted, with its file and its failed rows. */
  expiresAt: z.date(),
});
/** An import, with its progress, questions and errors. */
export type ImportOut = z.output<typeof ImportOut>;
