import { pipeline } from 'node:stream';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { CsvError, parse } from 'csv-parse';
import iconv from 'iconv-lite';
import { MAX_CELL_LENGTH, MAX_COLUMNS } from '../limits.ts';
import { type FileRow, withoutTrailingBlanks } from './cell.ts';
import { FileError } from './file-error.ts';
import { unescapeFormula } from './formulas.ts';

export const DELIMITERS = [',', ';', '\t', '|'];

const SLICE_BYTES = 16_384;
/** A spreadsheet may save all of its empty rows, of which it has about a million. */
const MAX_RECORDS = 1_100_000;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(\r\n|\r|\n)/i;

/** The separator that a first line such as `sep=;` names. */
export function declaredDelimiter(bytes: Buffer, encoding: string): string | undefined {
  return SEPARATOR_LINE.exec(iconv.decode(bytes.subarray(0, SLICE_BYTES), encoding))?.[1];
}

export async function* readCsv(
  bytes: Buffer,
  encoding: string,
  delimiter: string,
): AsyncGenerator<FileRow> {
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    // The rest of a line becomes one cell, so that millions of separators take no memory.
    ignore_last_delimiters: MAX_COLUMNS + 1,
    max_record_size: MAX_CELL_LENGTH * 20,
  });
  const records: AsyncIterable<string[]> = pipeline(decode(bytes, encoding), parser, () => {});
  let number = 0;
  try {
    for await (const record of records) {
      if (++number > MAX_RECORDS) throw new FileError('tooManyLines', { limit: MAX_RECORDS });
      if (record[MAX_COLUMNS]?.replaceAll(delimiter, '') === '') record.pop();
      const cells = withoutTrailingBlanks(
        record.map((text) => unescapeFormula(text.toWellFormed())),
      );
      if (cells.length > 0) yield { number, cells };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + 1;
    throw error.code === 'CSV_MAX_RECORD_SIZE'
      ? new FileError('cellTooLong', { row, limit: MAX_CELL_LENGTH })
      : new FileError('unbalancedQuotes', { row });
  }
}

async function* decode(bytes: Buffer, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    const text = decoder.write(bytes.subarray(start, start + SLICE_BYTES));
    if (text.includes('\0')) throw new FileError('unknownFormat');
    yield start === 0 ? text.replace(SEPARATOR_LINE, '') : text;
    await yieldToOthers();
  }
  yield decoder.end() ?? '';
}
