import type { ImportError } from '../contracts.ts';
import { type Cell, type FileRow, isBlank, textOf } from '../files/cell.ts';
import type { Preview } from '../schemas.ts';
import { CellError, CellReader } from './cell-reader.ts';
import type { MappedColumn, Plan } from './plan.ts';
import { type Change, RowReader } from './row-reader.ts';
import { rowsFrom } from './storage.ts';
import type { Services } from './uses.ts';

const PREVIEW_ROWS = 10;
const MAX_LENGTH = 100;

/** The first rows as they would be imported. The schemas check them, and no service runs. */
export async function previewRows(services: Services, id: string, plan: Plan): Promise<Preview> {
  const { translator } = services;
  const { create, update } = plan.list.options;
  const rows = plan.questions.length > 0 ? [] : (await rowsFrom(id, 0)).slice(0, PREVIEW_ROWS);
  const reader = await RowReader.for(services, plan, rows);
  const cellReader = new CellReader(translator);

  const check = async (row: FileRow): Promise<Pick<Change, 'action' | 'errors'>> => {
    try {
      const change = await reader.read(row);
      const step = { created: create, updated: update, unchanged: null, failed: null }[
        change.action
      ];
      if (step) await translator.validate(step.schema, change.values);
      return change;
    } catch (error) {
      return { action: 'failed', errors: reader.errorsOf(row, error) };
    }
  };
  const show = (cell: Cell, column: MappedColumn): string => {
    try {
      return isBlank(cell) ? '' : display(services, cellReader, cell, column);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      return textOf(cell);
    }
  };

  const shown: Preview['rows'] = [];
  for (const row of rows) {
    const { action, errors } = await check(row);
    const isExisting = action === 'updated' || action === 'unchanged';
    const cells = plan.mapped.map((column) => {
      const label = show(row.cells[column.index] ?? '', column).slice(0, MAX_LENGTH);
      const isLeftOut = isExisting && label && !column.field.update && column !== plan.key;
      return isLeftOut ? translator.t('import-export.readOnly', { label }) : label;
    });
    shown.push({ row: row.number, action, cells, errors: errors.map(sentenceOf) });
  }
  return { columns: plan.mapped.map(({ field }) => field.names[0]), rows: shown };
}

export function sentenceOf({ column, field, message }: ImportError): string {
  const place = column ?? field;
  return place ? `${place}: ${message}` : message;
}

/** With the month's name and without thousands separators, so that a misreading shows. */
function display(
  { translator: { language, t } }: Services,
  reader: CellReader,
  cell: Cell,
  { field, format }: MappedColumn,
): string {
  const value = reader.read(cell, field, format);
  const text = String(value);
  if (field.relation || field.kind === 'json') return textOf(cell);
  if (typeof value === 'boolean') return t(`import-export.words.${value}`).split(',')[0] ?? text;
  if (field.kind === 'enum') return field.choices.get(text)?.[0] ?? text;
  if (field.kind === 'decimal') {
    const digits = new Intl.NumberFormat(language, {
      useGrouping: false,
      maximumFractionDigits: 50,
    });
    return digits.format(text as Intl.StringNumericLiteral);
  }
  if (field.kind === 'date')
    return new Date(text).toLocaleDateString(language, { dateStyle: 'long', timeZone: 'UTC' });
  if (field.kind !== 'timestamp') return text;
  const { timeZone = 'UTC' } = format;
  return new Date(text).toLocaleString(language, {
    dateStyle: 'long',
    timeStyle: 'long',
    timeZone,
  });
}
