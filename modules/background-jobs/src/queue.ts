import { randomUUID } from 'node:crypto';
import type { Config, JobRunner, Jobs, Logger } from '@mortise/core';
import { defineContract, type JobType } from '@mortise/core/contracts';
import { ConstraintError, holdLock, independently } from '@mortise/db';
import { PgBoss, type SendOptions } from 'pg-boss';
import { outsideUnitOfWork } from './connections.ts';
import { ensureLaneIndex } from './lanes.ts';
import { createJobInserter, findJobTable, type InsertJob } from './pg-boss-internals.ts';
import {
  HEARTBEAT_SECONDS,
  type JobData,
  MODULE_SCHEMA,
  QUEUE,
  QUEUE_SCHEMA,
} from './queue-definition.ts';

const MAINTENANCE_TIMEOUT_MS = 300_000;

interface Connection {
  readonly boss: PgBoss;
  readonly table: string;
  readonly insertJob: InsertJob;
}

interface Dependencies {
  runner: JobRunner;
  config: Config;
  logger: Logger;
}

/** A transactional outbox: each job is a row that is written in the caller's transaction. */
export class JobQueue implements Jobs, AsyncDisposable {
  readonly #uses: Dependencies;
  #connection?: Promise<Connection>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async boss(): Promise<PgBoss> {
    return (await this.#connected()).boss;
  }

  async table(): Promise<string> {
    return (await this.#connected()).table;
  }

  async enqueue<Payload>(
    job: JobType<Payload>,
    payload: Payload,
    { runAt }: { runAt?: Date } = {},
  ): Promise<string> {
    // The insert is sent with the commit, where this error would be hard to trace.
    if (runAt instanceof Date && Number.isNaN(runAt.getTime())) {
      throw new ConstraintError('invalid', ['runAt'], 'runAt must be a valid date and time.');
    }
    const data: JobData = {
      name: job.name,
      payload,
      origin: this.#uses.runner.prepare(job, payload),
    };
    const id = randomUUID();
    const { insertJob } = await this.#connected();
    await insertJob({ id, data, options: sendOptions(job), runAt });
    return id;
  }

  /** Replaces the stored cron schedules with those that the code declares. */
  async syncSchedules(): Promise<void> {
    const boss = await this.boss();
    const declared = this.#uses.runner.handlers.flatMap(({ job, schedule }) =>
      schedule ? { job, ...schedule } : [],
    );
    for (const { key } of await boss.getSchedules(QUEUE)) {
      if (!declared.some(({ job }) => job.name === key)) await boss.unschedule(QUEUE, key);
    }
    for (const { job, cron, timeZone = 'UTC' } of declared) {
      const data: JobData = { name: job.name, payload: {}, origin: {} };
      const precision = cron.trim().split(/\s+/).length > 5 ? 'second' : undefined;
      await boss
        .schedule(QUEUE, cron, data, {
          ...sendOptions(job),
          key: job.name,
          tz: timeZone,
          missed: 'once',
          ...(precision && { precision }),
        })
        .catch((cause) => {
          throw new Error(`The schedule of ${job.name} is not valid: ${cause.message}`, { cause });
        });
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const connection = await this.#connection?.catch(() => undefined);
    await connection?.boss.stop({ graceful: false });
  }

  /** Connects on first use, so that a CLI command can enqueue too. */
  #connected(): Promise<Connection> {
    this.#connection ??= this.#connect();
    return this.#connection;
  }

  async #connect(): Promise<Connection> {
    const { config, logger } = this.#uses;
    const db = outsideUnitOfWork(MAINTENANCE_TIMEOUT_MS);
    const boss = new PgBoss({
      db,
      schema: QUEUE_SCHEMA,
      supervise: config.runsJobs,
      schedule: config.runsJobs,
      superviseIntervalSeconds: 5,
      monitorIntervalSeconds: 5,
      cronMonitorIntervalSeconds: 5,
    });
    boss.on('error', (err) => logger.warn({ err }, 'The job queue has a problem'));
    // Two hosts that both find no schema would both create it, and one would fail.
    return independently(async () => {
      await holdLock(QUEUE_SCHEMA, MODULE_SCHEMA);
      await boss.start();
      await boss.createQueue(QUEUE, { heartbeatSeconds: HEARTBEAT_SECONDS });
      const table = await findJobTable(boss);
      await ensureLaneIndex(db, table);
      return { boss, table, insertJob: createJobInserter(table) };
    });
  }
}

export const Queue = defineContract<JobQueue>('background-jobs.queue');

function sendOptions({ retries, backoffSeconds, timeoutSeconds }: JobType): SendOptions {
  // The runner enforces the timeout. pg-boss expires the job only if that host fails to.
  const expireInSeconds = Math.ceil(timeoutSeconds) + HEARTBEAT_SECONDS;
  return {
    retryLimit: retries,
    retryDelay: backoffSeconds,
    retryBackoff: backoffSeconds > 0,
    expireInSeconds,
  };
}
