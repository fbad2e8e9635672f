import { AsyncLocalStorage } from 'node:async_hooks';
import type { Translator } from '@mortise/core';
import type { Cell } from '../files/cell.ts';
import type { Output } from '../files/write-file.ts';
import { sentenceOf } from '../import/preview.ts';
import { Failure } from '../models/failure.ts';
import type { Import } from '../models/import.ts';

const BATCH_SIZE = 200;

/** The rows that failed as they were sent, with their reasons, to be corrected and sent again. */
export function failedRowsOf({ t }: Translator, { id: importId, summary }: Import): Output {
  const headings = (summary?.columns ?? []).map(({ heading }) => heading);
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
      yield page.map(({ cells, errors }) => [
        ...headings.map((_, index) => asWritten(cells[index])),
        { kind: 'number', value: String(errors[0]?.row) },
        errors.map(sentenceOf).join(' '),
        ...cells.slice(headings.length).map(asWritten),
      ]);
      page = await readAfter((page.at(-1) as Failure).position);
    }
  }
  const added = [t('import-export.failedRow'), t('import-export.failedReason')];
  return {
    title: t('import-export.failedRows'),
    columns: [...headings, ...added].map((heading) => ({ heading })),
    batches: batches(),
  };
}

/** A negative number in a CSV file is no formula, and needs no apostrophe. */
function asWritten(cell: Cell = ''): Cell {
  const isNegative = typeof cell === 'string' && /^-\d[\d.,]*$/.test(cell);
  return isNegative ? { kind: 'number', value: cell, shown: cell } : cell;
}
