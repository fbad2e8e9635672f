import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DbError } from '../../errors/errors.ts';

// A backup is gzipped lines of JSON: the header, and then batches of rows, then any files. Each
// value is in PostgreSQL's own text form, so nothing is rounded on the way.

export const FORMAT = 'mortise-backup-1';
/** A version that knows nothing of files refuses this, where it would leave them out. */
export const FORMAT_WITH_FILES = 'mortise-backup-2';

export interface Header {
  readonly format: string;
  /** As `module/name`. */
  readonly migrations: readonly string[];
  /** Each table's columns, by its quoted name. */
  readonly tables: Readonly<Record<string, readonly string[]>>;
  readonly sequences: Readonly<Record<string, string>>;
  /** The names of the folders whose files follow the rows. */
  readonly folders?: readonly string[];
}

export interface Batch {
  readonly table: string;
  readonly rows: readonly (readonly (string | null)[])[];
}

/** A piece of a file. Null ends the file. */
export interface FileChunk {
  readonly folder: string;
  readonly path: string;
  readonly base64: string | null;
}

export async function* readLines<Line>(file: string): AsyncGenerator<Line> {
  const input = pipeline(createReadStream(file), createGunzip(), () => {});
  try {
    for await (const line of createInterface({ input })) yield JSON.parse(line);
  } catch (error) {
    throw new DbError(
      'backup_unreadable',
      `${file} is not a whole backup (${(error as Error).message}). Choose a file that "mortise backup" wrote.`,
    );
  } finally {
    input.destroy();
  }
}

/** Reads to the end, so that a damaged file is refused before anything is written. */
export async function readHeader(file: string): Promise<Header> {
  let header: Header | undefined;
  for await (const line of readLines<Header>(file)) header ??= line;
  if (header?.format === FORMAT || header?.format === FORMAT_WITH_FILES) return header;
  throw new DbError(
    'backup_unreadable',
    `${file} is no backup that this version can read. Choose another file, or upgrade Mortise.`,
  );
}
