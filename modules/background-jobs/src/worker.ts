import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config, JobRunner, Logger } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { toStorable } from '@mortise/db';
import type { Db, JobWithMetadata, PgBoss } from 'pg-boss';
import { z } from 'zod';
import { inUnit, type JobData, type JobQueue, outsideUnit, QUEUE, QUEUE_SCHEMA } from './queue.ts';

const POLL_MS = 500;
const HEARTBEAT_MS = 2000;
const DRAIN_MS = 10_000;
const STATEMENT_TIMEOUT_MS = 15_000;
// The next claim counts as a retry, so the job gets one more to make up for it.
const HAND_BACK = `update ${QUEUE_SCHEMA}.job
  set state = 'retry', retry_limit = retry_limit + 1, start_after = now(), output = null
  where name = $1 and id = $2 and retry_count = $3 and state = 'active'`;
const Variables = z.object({
  MORTISE_JOB_CONCURRENCY: z
    .int()
    .min(1)
    .max(100)
    .default(4)
    .describe('a whole number from 1 to 100'),
});

// Made outside any scope, so that the loop does not keep the start hook's.
const detached = AsyncLocalStorage.snapshot();

interface Dependencies {
  queue: JobQueue;
  runner: JobRunner;
  config: Config;
  logger: Logger;
}

/**
 * Claims jobs one slot at a time. pg-boss's own workers settle a job apart from its writes; here
 * it completes in their transaction, so they land once however often it is delivered.
 */
export class Worker {
  readonly #uses: Dependencies;
  readonly #slots: number;
  readonly #running = new Map<AbortController, Promise<void>>();
  readonly #stopping = new AbortController();
  readonly #cutOff = new Error('The host has stopped.');
  #loop?: Promise<void>;
  #isQueueAway = false;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#slots = uses.config.read(Variables).MORTISE_JOB_CONCURRENCY;
  }

  async start(): Promise<void> {
    const { queue, config } = this.#uses;
    const boss = await queue.boss();
    await queue.syncSchedules();
    const db = outsideUnit(STATEMENT_TIMEOUT_MS);
    if (config.runsJobs) this.#loop = detached(() => this.#poll(boss, db));
  }

  /** Lets running jobs finish. Those that take too long are undone, and run again elsewhere. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#loop;
    const deadline = setTimeout(() => {
      for (const controller of this.#running.keys()) controller.abort(this.#cutOff);
    }, DRAIN_MS);
    await Promise.all(this.#running.values());
    clearTimeout(deadline);
  }

  async #poll(boss: PgBoss, db: Db): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      const batchSize = this.#slots - this.#running.size;
      const jobs = batchSize > 0 ? await this.#claim(boss, db, batchSize) : [];
      for (const job of jobs) {
        const controller = new AbortController();
        this.#running.set(
          controller,
          this.#run(boss, db, job, controller).finally(() => this.#running.delete(controller)),
        );
      }
      const pause = sleep(POLL_MS, undefined, { signal }).catch(() => {});
      await (jobs.length < batchSize ? pause : Promise.race([pause, ...this.#running.values()]));
    }
  }

  /** Logs an outage when it begins and when it ends, and not at each poll. */
  async #claim(boss: PgBoss, db: Db, batchSize: number): Promise<JobWithMetadata<JobData>[]> {
    const { logger } = this.#uses;
    try {
      const jobs = await boss.fetch<JobData>(QUEUE, { batchSize, includeMetadata: true, db });
      if (this.#isQueueAway) logger.info('The job queue is back');
      this.#isQueueAway = false;
      return jobs;
    } catch (err) {
      if (!this.#isQueueAway) logger.warn({ err }, 'No jobs can be fetched');
      this.#isQueueAway = true;
      return [];
    }
  }

  async #run(
    boss: PgBoss,
    db: Db,
    { id, retryCount, retryLimit, data }: JobWithMetadata<JobData>,
    controller: AbortController,
  ): Promise<void> {
    const { runner, logger } = this.#uses;
    const attempt = { id, retryCount };
    const lost = () => new Error('The job was cancelled, or taken over by another host.');
    const heartbeat = setInterval(() => {
      boss.touch(QUEUE, attempt, { db }).then(
        (result) => changedRows(result) || controller.abort(lost()),
        () => {},
      );
    }, HEARTBEAT_MS);
    const progress = async (percent: number) => {
      const sql = `update ${QUEUE_SCHEMA}.job set output = $3 where name = $1 and id = $2 and state = 'active'`;
      await db.executeSql(sql, [QUEUE, id, { progress: percent }]);
    };
    try {
      await runner.run(
        data,
        { signal: controller.signal, isLastAttempt: retryCount >= retryLimit, progress },
        async () => {
          if (!changedRows(await boss.complete(QUEUE, attempt, null, { db: inUnit }))) throw lost();
        },
      );
    } catch (err) {
      const isCutOff = controller.signal.reason === this.#cutOff;
      const error = toStorable(String((err as Error)?.message ?? err));
      logger.warn({ err, job: data.name, id }, isCutOff ? 'A job was cut off' : 'A job failed');
      const settling = isCutOff
        ? db.executeSql(HAND_BACK, [QUEUE, id, retryCount])
        : boss.fail(QUEUE, attempt, { error }, { db });
      // If this fails too, the missing heartbeat brings the job back.
      await settling.catch(() => {});
    } finally {
      clearInterval(heartbeat);
    }
  }
}

export const Workers = defineContract<Worker>('background-jobs.worker');

export function changedRows(response: object): boolean {
  return (response as { affected: number }).affected > 0;
}
