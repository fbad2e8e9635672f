import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config, JobRunner, Logger } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { toStorable } from '@mortise/db';
import type { JobWithMetadata, PgBoss } from 'pg-boss';
import { z } from 'zod';
import { inUnit, type JobData, type JobQueue, QUEUE, QUEUE_SCHEMA } from './queue.ts';

const POLL_MS = 500;
const HEARTBEAT_MS = 2000;
const DRAIN_MS = 10_000;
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
  #loop?: Promise<void>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#slots = uses.config.read(Variables).MORTISE_JOB_CONCURRENCY;
  }

  async start(): Promise<void> {
    const { queue, config } = this.#uses;
    const boss = await queue.boss();
    await queue.syncSchedules();
    if (config.runsJobs) this.#loop = detached(() => this.#poll(boss));
  }

  /** Lets running jobs finish. Those that take too long are undone, and retried elsewhere. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#loop;
    const deadline = setTimeout(() => {
      for (const controller of this.#running.keys())
        controller.abort(new Error('The host has stopped.'));
    }, DRAIN_MS);
    await Promise.all(this.#running.values());
    clearTimeout(deadline);
  }

  async #poll(boss: PgBoss): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      const batchSize = this.#slots - this.#running.size;
      const claim = () => boss.fetch<JobData>(QUEUE, { batchSize, includeMetadata: true });
      // While the database is away, the health check says so.
      const jobs = batchSize > 0 ? await claim().catch(() => []) : [];
      for (const job of jobs) {
        const controller = new AbortController();
        this.#running.set(
          controller,
          this.#run(boss, job, controller).finally(() => this.#running.delete(controller)),
        );
      }
      const pause = sleep(POLL_MS, undefined, { signal }).catch(() => {});
      await (jobs.length < batchSize ? pause : Promise.race([pause, ...this.#running.values()]));
    }
  }

  async #run(
    boss: PgBoss,
    { id, retryCount, retryLimit, data }: JobWithMetadata<JobData>,
    controller: AbortController,
  ): Promise<void> {
    const { runner, logger } = this.#uses;
    const attempt = { id, retryCount };
    const lost = () => new Error('The job was cancelled, or taken over by another host.');
    const heartbeat = setInterval(() => {
      boss.touch(QUEUE, attempt).then(
        (result) => changedRows(result) || controller.abort(lost()),
        () => {},
      );
    }, HEARTBEAT_MS);
    const progress = async (percent: number) => {
      const sql = `update ${QUEUE_SCHEMA}.job set output = $3 where name = $1 and id = $2 and state = 'active'`;
      await boss.getDb().executeSql(sql, [QUEUE, id, { progress: percent }]);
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
      logger.warn({ err, job: data.name, id }, 'A job failed');
      // If this fails too, the missing heartbeat brings the job back.
      await boss
        .fail(QUEUE, attempt, {
          error: toStorable(String((err as Error)?.message ?? err)),
        })
        .catch(() => {});
    } finally {
      clearInterval(heartbeat);
    }
  }
}

export const Workers = defineContract<Worker>('background-jobs.worker');

export function changedRows(response: object): boolean {
  return (response as { affected: number }).affected > 0;
}
