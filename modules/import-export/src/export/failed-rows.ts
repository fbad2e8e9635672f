import { AsyncLocalStorage } from 'node:async_hooks';
import type { Translator } from '@mortise/core';
import type { Cell } from '../files/cell.ts';
import type { Output } from '../files/write-file.ts';
import type { Plan } from '../import/plan.ts';
import { sentenceOf } from '../import/preview.ts';
import { Failure } from '../models/failure.ts';
import type { Import } from '../models/import.ts';
import { DateReader } from '../values/dates.ts';
import { unambiguous } from './unambiguous.ts';

const BATCH_SIZE = 200;

/** The rows that failed as they were sent, with their reasons, to be corrected and sent again. */
export function failedRowsOf(translator: Translator, record: Import, plan?: Plan): Output {
  const { t, languages } = translator;
  const { id: importId, summary } = record;
  const headings = (summary?.columns ?? []).map(({ heading }) => heading);
  const added = [t('import-export.failedRow'), t('import-export.failedReason')];
  // The file may itself have been one of failed rows.
  const isKept = (_: unknown, index: number) => !added.includes(headings[index] ?? '');
  const dates = new DateReader(languages);
  const cellsOf = ({ cells }: Failure) =>
    Array.from({ length: Math.max(headings.length, cells.length) }, (_, index) => {
      const cell = cells[index] ?? '';
      const column = plan?.mapped.find((each) => each.index === index);
      return asWritten(column ? unambiguous(cell, column, dates) : cell);
    });
  // The response is streamed after the handler has returned, when its scope is gone.
  const asCaller = AsyncLocalStorage.snapshot();
  const readAfter = (position: number) =>
    asCaller(async () =>
      Failure.query()
        .where({ importId })
        .where('position', '>', position)
        .orderBy('position')
        .limit(BATCH_SIZE),
    );

  async function* batches(): AsyncGenerator<Cell[][]> {
    for (let page = await readAfter(-1); page.length > 0; ) {
      yield page.map((failure) => [
        { kind: 'number', value: String(failure.errors[0]?.row) },
        failure.errors.map(sentenceOf).join(' '),
        ...cellsOf(failure).filter(isKept),
      ]);
      page = await readAfter((page.at(-1) as Failure).position);
    }
  }
  return {
    title: t('import-export.failedRows'),
    columns: [...added, ...headings.filter(isKept)].map((heading) => ({ heading })),
    delimiter: summary?.detected.delimiter,
    batches: batches(),
  };
}

/** A negative number in a CSV file is no formula, and needs no apostrophe. */
function asWritten(cell: Cell): Cell {
  const isNegative = typeof cell === 'string' && /^-\d[\d.,]*$/.test(cell);
  return isNegative ? { kind: 'number', value: cell, shown: cell } : cell;
}
