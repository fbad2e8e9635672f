import { InvalidError, type List, type Lists, type Translator } from '@mortise/core';
import type { FileFormat } from '../files/cell.ts';
import type { Output } from '../files/write-file.ts';
import { type Column, exportColumn } from './export-column.ts';

/** Few enough rows to be garbage before V8 moves them to the heap that it collects rarely. */
const BATCH_SIZE = 500;

export type ExportQuery = Parameters<Lists['batches']>[1] & {
  readonly format: FileFormat;
  readonly columns?: string;
};

/** The selected rows of a list. The first batch is read at once, so that its error gets a status. */
export async function exportList(
  { lists, translator }: { lists: Lists; translator: Translator },
  list: List,
  { format, columns: keys, ...selection }: ExportQuery,
): Promise<Output> {
  const { title, columns: described } = lists.describe(list);
  const id: Column = { key: 'id', label: translator.t('core.lists.fields.id'), type: 'id' };
  const available = described.some(({ key }) => key === 'id') ? described : [...described, id];
  const columns = choose(available, keys).map((column) => {
    const isUnique = available.filter(({ label }) => label === column.label).length === 1;
    const named = { ...column, label: isUnique ? column.label : column.key };
    return { key: column.key, ...exportColumn(named, format, selection.timeZone ?? 'UTC') };
  });

  const source = lists.batches(list, selection, { size: BATCH_SIZE })[Symbol.asyncIterator]();
  let next = await source.next();
  async function* batches() {
    for (; !next.done; next = await source.next()) {
      yield next.value.items.map((row) =>
        columns.map(({ key, cellOf }) => {
          const value: unknown = Reflect.get(row, key);
          return value === null || value === undefined ? '' : cellOf(value);
        }),
      );
    }
  }
  return { title, columns, batches: batches() };
}

function choose(available: readonly Column[], keys?: string): readonly Column[] {
  if (!keys) return available;
  return [...new Set(keys.split(','))].map((wanted) => {
    const column = available.find(({ key }) => key === wanted.trim());
    if (column) return column;
    const values = { choices: available.map(({ key }) => key).join(', ') };
    throw new InvalidError('core.validation.oneOf', { field: 'columns', values, code: 'invalid' });
  });
}
