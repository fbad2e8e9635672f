import { type Access, type JobContext, type Jobs, type List, NotFoundError } from '@mortise/core';
import { defineContract, defineJob } from '@mortise/core/contracts';
import { Repository, savepoint } from '@mortise/db';
import { z } from 'zod';
import { BulkRun } from '../models/bulk-run.ts';
import type { BulkReport } from '../schemas.ts';
import { actionsOf } from './actions.ts';
import { Progress, type ProgressServices, type RunState } from './progress.ts';

const IN_REQUEST = { rows: 100, milliseconds: 5000 };
/** A batch is one transaction, so this is also how long it holds its rows' locks. */
const BATCH = { rows: 500, milliseconds: 2000 };
const RETENTION_MS = 7 * 86_400_000;

/** Does one batch, and queues the next behind whatever else is waiting. */
export const ContinueRun = defineJob('lists.bulkAction', z.object({ id: z.string() }));

const notFound = () => new NotFoundError('lists.errors.runNotFound');
const runs = new Repository(BulkRun, { notFound });

type Target = { ids: readonly string[] } | { selection: Record<string, unknown> };

interface Dependencies extends ProgressServices {
  access: Access;
  jobs: Jobs;
}

export class BulkService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /** Does a few rows at once, and leaves many to a job. */
  async start(list: List, action: string, target: Target): Promise<BulkReport> {
    const { access, jobs } = this.#uses;
    access.require(list.permission);
    const progress = await this.#prepare(list, action, target);
    if (progress.state.totalCount <= IN_REQUEST.rows) await progress.advance(IN_REQUEST);
    if (progress.isFinished) return { ...progress.state, id: null, state: 'done' };

    await BulkRun.query()
      .whereNot('state', 'running')
      .where('startedAt', '<', new Date(Date.now() - RETENTION_MS))
      .delete();
    const userId = access.requireUser().id;
    const run = await runs.create({ ...progress.state, list: list.name, userId, state: 'running' });
    await jobs.enqueue(ContinueRun, { id: run.id }, { detached: true });
    return run;
  }

  async get(id: string): Promise<BulkReport> {
    const { access, lists } = this.#uses;
    const run = await runs.get(id);
    if (run.userId !== access.requireUser().id) throw notFound();
    // The report names rows of the list.
    lists.get(run.list);
    return run;
  }

  /** Waits for the batch under way, so that the report is final. */
  async cancel(id: string): Promise<BulkReport> {
    await this.get(id);
    await this.#end(id, 'cancelled');
    return runs.get(id);
  }

  /** A batch commits together with its position and the next job, so a crash repeats no row. */
  async continue(id: string, job: JobContext): Promise<void> {
    try {
      await savepoint(() => this.#runBatch(id, job.signal));
    } catch (err) {
      if (!job.isLastAttempt || job.signal.aborted) throw err;
      this.#uses.logger.error({ err, id }, 'A bulk action failed');
      await this.#end(id, 'failed');
    }
  }

  async #prepare(list: List, action: string, target: Target): Promise<Progress> {
    const { lists } = this.#uses;
    const start: RunState = {
      action,
      pending: [],
      selection: {},
      cursor: null,
      totalCount: 0,
      doneCount: 0,
      skippedCount: 0,
      skipped: [],
    };
    if ('ids' in target) {
      const pending = uniqueIds(target.ids).map((id) => ({ id }));
      return new Progress(list, { ...start, pending, totalCount: pending.length }, this.#uses);
    }
    const given = {
      ...target.selection,
      ...(action === 'restore' && { deleted: 'only' as const }),
    };
    const { totalCount, matchesWords } = await lists.read(list, {
      ...given,
      sort: '-id',
      pageSize: 1,
    });
    // `auto` would change its way to search once the action has shrunk the list.
    const selection = JSON.parse(
      JSON.stringify({ ...given, match: matchesWords ? 'words' : 'anywhere' }),
    );
    const progress = new Progress(list, { ...start, selection, totalCount }, this.#uses);
    await progress.readMore();
    return progress;
  }

  async #runBatch(id: string, signal: AbortSignal): Promise<void> {
    const { lists, access, jobs } = this.#uses;
    const run = await BulkRun.query().findById(id).forUpdate();
    if (run?.state !== 'running') return;
    const list = lists.all.find(({ name }) => name === run.list);
    const permission = list && actionsOf(list).get(run.action);
    if (!permission || !access.can(permission) || !access.can(list.permission))
      return this.#end(id, 'failed');

    const progress = new Progress(list, run, this.#uses);
    await progress.advance({ ...BATCH, signal });
    await runs.update(id, { ...progress.state, state: progress.isFinished ? 'done' : 'running' });
    if (!progress.isFinished) await jobs.enqueue(ContinueRun, { id }, { detached: true });
  }

  async #end(id: string, state: 'cancelled' | 'failed'): Promise<void> {
    await BulkRun.query().where({ id, state: 'running' }).patch({ state, pending: [] });
  }
}

/** PostgreSQL reads a UUID in either case, so two spellings would do one row twice. */
function uniqueIds(ids: readonly string[]): string[] {
  return [...new Set(ids.map((id) => (z.guid().safeParse(id).success ? id.toLowerCase() : id)))];
}

export const BulkActions = defineContract<BulkService>('lists.bulk-actions');
