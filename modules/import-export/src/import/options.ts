import { InvalidError, type Translator } from '@mortise/core';
import { coerce } from '@mortise/core/tooling';
import { isTimeZone } from '@mortise/db/tooling';
import type { z } from 'zod';
import type { ImportOptions } from '../contracts.ts';
import type { FileFormat } from '../files/cell.ts';
import { ENCODINGS } from '../files/encoding.ts';
import { UploadFields } from '../schemas.ts';

const BY_COLUMN = ['mapping', 'decimal', 'dateOrder', 'century'] as const;
const OF_FILE = ['encoding', 'delimiter', 'sheet', 'headerRow'] as const;

/** In a form, an option by column is JSON. */
export function parseFields(
  translator: Translator,
  fields: Readonly<Record<string, string>>,
): Promise<z.output<typeof UploadFields>> {
  const { delimiter, ...others } = fields;
  const values = coerce(UploadFields, others) as Record<string, unknown>;
  for (const option of BY_COLUMN) {
    try {
      if (fields[option]) values[option] = JSON.parse(fields[option]);
    } catch {
      throw new InvalidError('import-export.errors.notJson', { field: option });
    }
  }
  // Coercing would take a tab for a blank.
  return translator.validate(UploadFields, { ...values, ...(delimiter && { delimiter }) });
}

export function checkOptions(format: FileFormat, options: ImportOptions): void {
  const { timeZone, encoding } = options;
  if (timeZone !== undefined && !isTimeZone(timeZone))
    throw new InvalidError('core.validation.timeZone', { field: 'timeZone', code: 'invalid' });
  if (encoding !== undefined && !ENCODINGS.includes(encoding)) {
    const values = { choices: ENCODINGS.join(', ') };
    throw new InvalidError('core.validation.oneOf', { field: 'encoding', values, code: 'invalid' });
  }
  const foreign = format === 'csv' ? (['sheet'] as const) : (['encoding', 'delimiter'] as const);
  const field = foreign.find((option) => options[option] !== undefined);
  if (field) throw new InvalidError('import-export.errors.otherFormat', { field });
}

export function needsReading(current: ImportOptions, changes: ImportOptions): boolean {
  return OF_FILE.some((option) => (changes[option] ?? current[option]) !== current[option]);
}

export function mergeOptions(current: ImportOptions, changes: ImportOptions): ImportOptions {
  const merged = BY_COLUMN.filter((option) => current[option] && changes[option]).map((option) => [
    option,
    { ...current[option], ...changes[option] },
  ]);
  return { ...current, ...changes, ...Object.fromEntries(merged) };
}

/** For a file that is read again, and may then have other columns. */
export function withoutColumns(options: ImportOptions): ImportOptions {
  const { mapping, decimal, dateOrder, century, ...others } = options;
  return others;
}
