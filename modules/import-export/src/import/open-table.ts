import type { Translator } from '@mortise/core';
import type { ImportOptions } from '../contracts.ts';
import type { FileFormat, FileRow } from '../files/cell.ts';
import { detectEncoding } from '../files/encoding.ts';
import { FileError } from '../files/file-error.ts';
import { DELIMITERS, declaredDelimiter, readCsv } from '../files/read-csv.ts';
import { XlsxReader } from '../files/read-xlsx.ts';
import { openWorkbook } from '../files/workbook.ts';
import type { Field } from './fields.ts';
import type { FileSummary, Question } from './file-summary.ts';
import { findHeader, type Header } from './headings.ts';

/** How far down the header is looked for. */
const FIRST_ROWS = 30;

interface Source {
  readonly bytes: Buffer;
  readonly options: ImportOptions;
  readonly fields: readonly Field[];
  readonly t: Translator['t'];
}

/** One way to read a file: with some separator, or from some sheet. */
interface Candidate {
  readonly detected: FileSummary['detected'];
  rows(): AsyncIterable<FileRow>;
}

export interface FileTable extends Candidate {
  readonly header: Header;
  readonly firstRows: readonly FileRow[];
}

/** Finds the table in a file, or asks what is needed to find it. */
export function openTable(format: FileFormat, source: Source): Promise<FileTable | Question> {
  return format === 'csv' ? openCsv(source) : openXlsx(source);
}

async function openCsv(source: Source): Promise<FileTable | Question> {
  const { bytes, options, t } = source;
  const encoding = options.encoding ?? detectEncoding(bytes);
  if (typeof encoding !== 'string') {
    const choices = encoding.map(({ encoding, sample }) => ({
      label: `${sample} (${encoding})`,
      options: { encoding },
    }));
    return { option: 'encoding', text: t('import-export.questions.encoding'), choices };
  }
  const given = options.delimiter ?? declaredDelimiter(bytes, encoding);
  const candidates = (given ? [given] : DELIMITERS).map((delimiter) => ({
    detected: { encoding, delimiter },
    rows: () => readCsv(bytes, encoding, delimiter),
  }));
  const [best] = (await tablesOf(candidates, source)).sort(
    (a, b) => b.header.matches - a.header.matches || regularity(b) - regularity(a),
  );
  return best as FileTable;
}

async function openXlsx(source: Source): Promise<FileTable | Question> {
  const { bytes, options, t } = source;
  const workbook = await openWorkbook(bytes);
  const { sheet: wanted } = options;
  const sheets = workbook.sheets.filter(({ name }) => name === (wanted ?? name));
  if (wanted && sheets.length === 0) throw new FileError('noSuchSheet', { name: wanted });
  const reader = await XlsxReader.of(workbook);
  const candidates = sheets.map((sheet) => ({
    detected: { sheet: sheet.name },
    rows: () => reader.rows(sheet),
  }));
  const tables = await tablesOf(candidates, source);
  const fitting = tables.filter(({ header }) => header.matches > 0);
  const likely = fitting.length > 0 ? fitting : tables;
  if (likely.length === 1) return likely[0] as FileTable;
  const choices = tables.map(({ detected: { sheet = '' } }) => ({
    label: sheet,
    options: { sheet },
  }));
  return { option: 'sheet', text: t('import-export.questions.sheet'), choices };
}

/** The candidates that have a header, and at least one. */
async function tablesOf(
  candidates: Candidate[],
  { options, fields }: Source,
): Promise<FileTable[]> {
  const { headerRow } = options;
  const tables: FileTable[] = [];
  let firstError: unknown;
  for (const candidate of candidates) {
    const firstRows: FileRow[] = [];
    try {
      for await (const row of candidate.rows())
        if (row.number >= (headerRow ?? 1) && firstRows.push(row) >= FIRST_ROWS) break;
    } catch (error) {
      // With the wrong separator, a sound file has misplaced quotes. A real fault shows again later.
      firstError ??= error;
    }
    const possible = firstRows.filter(({ number }) => number === (headerRow ?? number));
    const header = findHeader(fields, possible);
    if (header) tables.push({ ...candidate, header, firstRows });
  }
  if (tables.length > 0) return tables;
  throw firstError ?? new FileError(headerRow ? 'noHeaderRow' : 'empty', { row: headerRow ?? 1 });
}

/** The right separator gives several headings, and no row that is longer than the header. */
function regularity({ header, firstRows }: FileTable): number {
  const width = header.row.cells.length;
  const fitting = firstRows.filter(({ cells }) => cells.length <= width).length;
  const hasHeadings = width > 1 && header.row === firstRows.find(({ cells }) => cells.length > 1);
  return fitting / firstRows.length + (hasHeadings ? 1 - 1 / width : 0);
}
