import { DomainError, ForbiddenError, type JobContext } from '@mortise/core';
import { toProblem } from '@mortise/core/tooling';
import { savepoint } from '@mortise/db';
import { Import } from '../models/import.ts';
import { fieldsOf } from './fields.ts';
import { importRows } from './import-rows.ts';
import { checkNames, planImport } from './plan.ts';
import { readFile } from './read-file.ts';
import { deleteFile, imports } from './storage.ts';
import { queueStep, type Services } from './uses.ts';

type Changes = Parameters<typeof imports.update>[1];

/**
 * One step of an import. Its rows, its progress and the job for the next step commit together, and
 * it holds the import's row lock. So no row is imported twice, however often a step runs.
 */
export async function runStep(services: Services, id: string, job: JobContext): Promise<void> {
  const record = await Import.query().findById(id).forUpdate();
  if (record?.state !== 'running') return;
  const changes = await savepoint(() => advance(services, record, job)).catch((error) =>
    fail(services, record, job, error),
  );
  const saved = await imports.update(id, { ...changes, progressedAt: new Date() });
  if (saved.state === 'running') await queueStep(services, id);
  else if (saved.state !== 'needs-input' && !saved.isResumable) await deleteFile(id);
}

async function advance(services: Services, record: Import, job: JobContext): Promise<Changes> {
  const list = services.lists.get(record.list);
  if (!services.lists.describe(list).canImport) throw new ForbiddenError();
  const fields = fieldsOf(services, list);
  const { options } = record;
  const summary = record.summary ?? (await readFile(services, record, fields));
  checkNames(fields, options, summary.question ? undefined : summary.columns);
  const plan = planImport(services, { list, fields, summary, options });
  // Questions come up midway only if the uploader has lost a permission.
  if (plan.questions.length > 0 && record.processed > 0) throw new ForbiddenError();
  if (plan.questions.length > 0 || !record.isStarted) return { summary, state: 'needs-input' };
  if (!record.summary) return { summary };

  const counts = await importRows(services, record, plan, job);
  const total = summary.total ?? 0;
  if (counts.processed >= total) return { ...counts, state: 'done' };
  await job.progress(Math.floor((100 * counts.processed) / total));
  return counts;
}

function fail(services: Services, record: Import, job: JobContext, error: unknown): Changes {
  const isExpected = error instanceof DomainError && error.status < 500;
  if (!isExpected && !job.isLastAttempt) throw error;
  if (!isExpected) services.logger.error({ err: error, importId: record.id }, 'An import failed');
  return {
    state: 'failed',
    failure: toProblem(error, services.translator.t).detail,
    // A file that could not be read stays unreadable.
    isResumable: !isExpected || !!record.summary,
  };
}
