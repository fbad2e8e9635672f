import { Repository } from '@mortise/db';
import { type FileRow, textOf } from '../files/cell.ts';
import { FileError } from '../files/file-error.ts';
import {
  MAX_CELL_LENGTH,
  MAX_COLUMNS,
  MAX_UNPACKED_MEGABYTES,
  MEGABYTE,
  maxRows,
} from '../limits.ts';
import { Batch } from '../models/batch.ts';
import type { Import } from '../models/import.ts';
import { addToProfile, emptyProfile } from '../values/column-profile.ts';
import { DateReader } from '../values/dates.ts';
import type { Field } from './fields.ts';
import type { FileColumn, FileSummary } from './file-summary.ts';
import { headingsOf } from './headings.ts';
import { openTable } from './open-table.ts';
import { loadFile } from './storage.ts';
import type { Services } from './uses.ts';

const BATCH_ROWS = 1000;
const BATCH_CHARACTERS = 500_000;

const batches = new Repository(Batch);

/**
 * Reads the whole file into batches before any row is imported. So a file past a limit imports
 * nothing, and the format of a column is decided by all of its values.
 */
export async function readFile(
  { settings, translator }: Services,
  { id: importId, format, options }: Import,
  fields: readonly Field[],
): Promise<FileSummary> {
  const bytes = await loadFile(importId);
  const table = await openTable(format, { bytes, options, fields, t: translator.t });
  if ('choices' in table) return { detected: {}, question: table, columns: [], total: null };

  const header = table.header.row;
  measure(header);
  const columns = columnsOf(header);
  const dates = new DateReader(translator.languages);
  const limit = await settings.get(maxRows);
  let rows: FileRow[] = [];
  let total = 0;
  let characters = 0;
  let storedCharacters = 0;
  const store = async () => {
    await batches.create({ importId, position: total - rows.length, rows });
    rows = [];
    storedCharacters = characters;
  };

  for await (const row of table.rows()) {
    if (row.number <= header.number) continue;
    if (++total > limit) throw new FileError('tooManyRows', { limit });
    characters += measure(row);
    // One shared string of a workbook may fill any number of cells.
    if (characters > MAX_UNPACKED_MEGABYTES * MEGABYTE)
      throw new FileError('unpacksTooLarge', { limit: MAX_UNPACKED_MEGABYTES });
    for (const [index, column] of columns.entries())
      addToProfile(column, row.cells[index] ?? '', dates);
    rows.push(row);
    if (rows.length >= BATCH_ROWS || characters - storedCharacters >= BATCH_CHARACTERS)
      await store();
  }
  if (rows.length > 0) await store();
  return { detected: { ...table.detected, headerRow: header.number }, columns, total };
}

function columnsOf(header: FileRow): FileColumn[] {
  return headingsOf(header).map((heading, index, all) => {
    const isUnique = all.indexOf(heading) === all.lastIndexOf(heading);
    const name = isUnique && !/^(#\d+)?$/.test(heading) ? heading : `#${index + 1}`;
    return { heading, name, ...emptyProfile() };
  });
}

/** Roughly the characters that storing a row takes. Throws if it is past a limit. */
function measure({ number, cells }: FileRow): number {
  if (cells.length > MAX_COLUMNS)
    throw new FileError('tooManyColumns', { row: number, limit: MAX_COLUMNS });
  const lengths = cells.map((cell) => textOf(cell).length);
  if (lengths.some((length) => length > MAX_CELL_LENGTH))
    throw new FileError('cellTooLong', { row: number, limit: MAX_CELL_LENGTH });
  return lengths.reduce((sum, length) => sum + length + 3, 0);
}
