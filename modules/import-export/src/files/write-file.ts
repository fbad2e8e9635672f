import { stringify } from 'csv-stringify/sync';
import { type Cell, type FileFormat, textOf } from './cell.ts';
import { escapeFormula } from './formulas.ts';

/** Excel calls a file with a longer cell damaged. */
const MAX_XLSX_CELL_LENGTH = 32_767;

export interface OutputColumn {
  readonly heading: string;
  /** Excel's number format. `@` keeps what is typed into the column as text. */
  readonly format?: string;
}

export interface Output {
  readonly title: string;
  readonly columns: readonly OutputColumn[];
  /** The separator of a CSV file. Default: a comma. */
  readonly delimiter?: string;
  readonly batches: AsyncIterable<Cell[][]> | Iterable<Cell[][]>;
}

/** Yields a file's bytes, and asks for the next batch only when they have been taken. */
export function writeFile(format: FileFormat, output: Output): AsyncGenerator<Uint8Array> {
  return format === 'csv' ? writeCsv(output) : writeXlsx(output);
}

async function* writeCsv({ columns, delimiter, batches }: Output): AsyncGenerator<Uint8Array> {
  const lines = (rows: Cell[][]) =>
    stringify(
      rows.map((row) => row.map(toCsvValue)),
      { delimiter, record_delimiter: 'windows', quoted_match: /[\r\n,;\t|]|^\s|\s$/ },
    );
  // The byte-order mark tells Excel the encoding.
  yield Buffer.from(`\ufeff${lines([columns.map(({ heading }) => heading)])}`);
  for await (const rows of batches) yield Buffer.from(lines(rows));
}

function toCsvValue(cell: Cell): string {
  const isNumber = typeof cell !== 'string' && cell.kind === 'number';
  return isNumber ? textOf(cell) : escapeFormula(textOf(cell));
}

/** Past Excel's limit of rows, the writer goes on in another sheet with the same header. */
async function* writeXlsx({ title, columns, batches }: Output): AsyncGenerator<Uint8Array> {
  const { writeXlsxStream } = await import('hucre/xlsx');
  async function* rows() {
    for await (const batch of batches) for (const row of batch) yield row.map(toXlsxValue);
  }
  yield* writeXlsxStream(rows(), {
    name: sheetName(title),
    freezePane: { rows: 1 },
    columns: columns.map(({ heading, format }) => ({
      header: escapeCodes(heading),
      numFmt: format,
      width: Math.max(heading.length + 2, format === '@' ? 30 : 20),
    })),
  });
}

/** A string is stored as a string, which no spreadsheet runs as a formula. */
function toXlsxValue(cell: Cell): string | number | Date | null {
  if (typeof cell !== 'string') {
    if (cell.kind === 'date') return new Date(`${cell.value}Z`);
    return cell.kind === 'number' && !cell.shown ? Number(cell.value) : textOf(cell);
  }
  if (cell.length > MAX_XLSX_CELL_LENGTH)
    throw new RangeError(`An XLSX cell holds ${MAX_XLSX_CELL_LENGTH} characters. Export as CSV.`);
  return cell === '' ? null : escapeCodes(cell);
}

/** Text that looks like an escape, such as `_x0041_`, would be read as that character. */
function escapeCodes(text: string): string {
  return text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
}

function sheetName(title: string): string {
  const name = title.replace(/[\\/?*:[\]']/g, ' ').slice(0, 28);
  // Excel reserves "History".
  return /^\s*(history)?\s*$/i.test(name) ? 'Sheet1' : name.trim();
}
