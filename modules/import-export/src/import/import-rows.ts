import type { JobContext } from '@mortise/core';
import { toProblem } from '@mortise/core/tooling';
import { Repository, savepoint } from '@mortise/db';
import type { FileRow } from '../files/cell.ts';
import { Failure } from '../models/failure.ts';
import type { Import } from '../models/import.ts';
import type { Plan } from './plan.ts';
import { type Change, RowReader } from './row-reader.ts';
import { rowsFrom } from './storage.ts';
import type { Services } from './uses.ts';

/** After this long, a step commits, which frees its worker and its locks. */
const STEP_MS = 2000;

type Counts = Record<Change['action'] | 'processed', number>;

const failures = new Repository(Failure);

/** Imports the next rows, each all or nothing, and returns the import's new counts. */
export async function importRows(
  services: Services,
  record: Import,
  plan: Plan,
  job: JobContext,
): Promise<Counts> {
  const { id: importId, processed, created, updated, unchanged, failed } = record;
  const counts = { processed, created, updated, unchanged, failed };
  const rows = await rowsFrom(importId, processed);
  const reader = await RowReader.for(services, plan, rows);
  const deadline = performance.now() + STEP_MS;

  const importRow = async (row: FileRow): Promise<Change> => {
    const change = await reader.read(row);
    const { action, id, values } = change;
    if (action === 'created') await services.lists.create(plan.list, values);
    if (id) await services.lists.update(plan.list, id, values);
    return change;
  };
  const refuse = (row: FileRow, error: unknown): Pick<Change, 'action' | 'errors'> => {
    job.signal.throwIfAborted();
    const { status, code } = toProblem(error, services.translator.t);
    // An outage or a deadlock is not the row's fault, so the whole step is tried again.
    if (status === 503 || (code === 'write_conflict' && !job.isLastAttempt)) throw error;
    if (status >= 500)
      services.logger.error({ err: error, importId, row: row.number }, 'A row failed to import');
    return { action: 'failed', errors: reader.errorsOf(row, error) };
  };

  for (const row of rows) {
    const { action, errors } = await savepoint(() => importRow(row)).catch((error) =>
      refuse(row, error),
    );
    if (action === 'failed')
      await failures.create({ importId, position: counts.processed, cells: row.cells, errors });
    counts[action]++;
    counts.processed++;
    if (performance.now() > deadline) break;
  }
  return counts;
}
