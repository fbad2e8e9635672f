import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config, JobRunner, Logger } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { toStorable } from '@mortise/db';
import type { Db, PgBoss } from 'pg-boss';
import { z } from 'zod';
import { inUnitOfWork, outsideUnitOfWork } from './connections.ts';
import { FairFetcher } from './fair-fetcher.ts';
import type { ClaimedJob } from './lanes.ts';
import { requeue, storeProgress } from './pg-boss-internals.ts';
import type { JobQueue } from './queue.ts';
import { POLL_MS, QUEUE } from './queue-definition.ts';

const HEARTBEAT_MS = 2000;
const DRAIN_MS = 10_000;
const STATEMENT_TIMEOUT_MS = 15_000;
const Variables = z.object({
  MORTISE_JOB_CONCURRENCY: z
    .int()
    .min(1)
    .max(100)
    .default(4)
    .describe('a whole number from 1 to 100'),
});

// Captured outside any scope, so that the polling loop does not inherit the start hook's.
const detached = AsyncLocalStorage.snapshot();

interface Dependencies {
  queue: JobQueue;
  runner: JobRunner;
  config: Config;
  logger: Logger;
}

/**
 * Polls for as many jobs as it has free slots. pg-boss's own workers complete a job separately from
 * its writes. This one does so in their transaction, so they commit once even if it runs twice.
 */
export class Worker {
  readonly #uses: Dependencies;
  readonly #slots: number;
  readonly #running = new Map<AbortController, Promise<void>>();
  readonly #stopping = new AbortController();
  readonly #shutdownReason = new Error('The host has stopped.');
  #loop?: Promise<void>;
  #isQueueDown = false;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#slots = uses.config.read(Variables).MORTISE_JOB_CONCURRENCY;
  }

  async start(): Promise<void> {
    const { queue, config } = this.#uses;
    const boss = await queue.boss();
    await queue.syncSchedules();
    const db = outsideUnitOfWork(STATEMENT_TIMEOUT_MS);
    const fetcher = new FairFetcher(db, await queue.table());
    if (config.runsJobs) this.#loop = detached(() => this.#poll(boss, db, fetcher));
  }

  /** Lets running jobs finish. Those that take too long are rolled back and requeued. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#loop;
    const deadline = setTimeout(() => {
      for (const controller of this.#running.keys()) controller.abort(this.#shutdownReason);
    }, DRAIN_MS);
    await Promise.all(this.#running.values());
    clearTimeout(deadline);
  }

  async #poll(boss: PgBoss, db: Db, fetcher: FairFetcher): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      let freeSlots = this.#slots - this.#running.size;
      for await (const job of this.#claim(fetcher, freeSlots)) {
        const controller = new AbortController();
        this.#running.set(
          controller,
          this.#run(boss, db, job, controller).finally(() => this.#running.delete(controller)),
        );
        freeSlots--;
      }
      const isQueueEmpty = freeSlots > 0;
      if (isQueueEmpty) await sleep(POLL_MS, undefined, { signal }).catch(() => {});
      else if (this.#running.size === this.#slots) await this.#untilSlotIsFree();
    }
  }

  /** Also returns after a poll, or when the host stops. */
  async #untilSlotIsFree(): Promise<void> {
    const pause = sleep(POLL_MS, undefined, { signal: this.#stopping.signal }).catch(() => {});
    await Promise.race([pause, ...this.#running.values()]);
  }

  /** Logs an outage when it begins and when it ends, and not at each poll. */
  async *#claim(fetcher: FairFetcher, count: number): AsyncGenerator<ClaimedJob> {
    if (count === 0) return;
    const { logger } = this.#uses;
    try {
      yield* fetcher.fetch(count);
      if (this.#isQueueDown) logger.info('The job queue is back');
      this.#isQueueDown = false;
    } catch (err) {
      if (!this.#isQueueDown) logger.warn({ err }, 'No jobs can be fetched');
      this.#isQueueDown = true;
    }
  }

  async #run(
    boss: PgBoss,
    db: Db,
    { id, retryCount, retryLimit, data }: ClaimedJob,
    controller: AbortController,
  ): Promise<void> {
    const { runner, logger } = this.#uses;
    const attempt = { id, retryCount };
    const jobLostError = () => new Error('The job was cancelled, or taken over by another host.');
    const heartbeat = setInterval(() => {
      boss.touch(QUEUE, attempt, { db }).then(
        ({ affected }) => {
          if (affected === 0) controller.abort(jobLostError());
        },
        () => {},
      );
    }, HEARTBEAT_MS);
    const context = {
      signal: controller.signal,
      isLastAttempt: retryCount >= retryLimit,
      progress: (percent: number) => storeProgress(db, id, percent),
    };
    const complete = async () => {
      const { affected } = await boss.complete(QUEUE, attempt, null, { db: inUnitOfWork });
      if (affected === 0) throw jobLostError();
    };
    try {
      await runner.run(data, context, complete);
    } catch (err) {
      // If the outcome cannot be stored, the missed heartbeat brings the job back.
      const details = { err, job: data.name, id };
      if (controller.signal.reason === this.#shutdownReason) {
        logger.warn(details, 'A job was interrupted by the shutdown');
        await requeue(db, attempt).catch(() => {});
      } else {
        logger.warn(details, 'A job failed');
        const error = toStorable(String((err as Error)?.message ?? err));
        await boss.fail(QUEUE, attempt, { error }, { db }).catch(() => {});
      }
    } finally {
      clearInterval(heartbeat);
    }
  }
}

export const Workers = defineContract<Worker>('background-jobs.worker');
