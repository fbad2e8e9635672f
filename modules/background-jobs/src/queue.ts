import { randomUUID } from 'node:crypto';
import type { Config, JobOrigin, JobRunner, Jobs, Logger } from '@mortise/core';
import { defineContract, type JobType } from '@mortise/core/contracts';
import { ConstraintError, currentDatabase, holdLock, independently } from '@mortise/db';
import { type Db, PgBoss, type SendOptions } from 'pg-boss';

const MODULE_SCHEMA = 'background_jobs';
/** pg-boss migrates this schema itself. */
export const QUEUE_SCHEMA = 'background_jobs_queue';
/** One queue for all jobs, so that a host polls once however many there are. */
export const QUEUE = 'mortise';
/** A job whose host has been silent this long is taken over. The least that pg-boss allows. */
const HEARTBEAT_SECONDS = 10;
const UPKEEP_TIMEOUT_MS = 300_000;
/** pg-boss's migrations and index builds take as long as they take. */
const CHANGES_SCHEMA = /\b(create|alter|drop)\s+(unique\s+)?(table|index)\b|\breindex\b/i;

export interface JobData {
  readonly name: string;
  readonly payload: unknown;
  readonly origin: JobOrigin;
}

/** Has pg-boss write in the caller's unit of work. */
export const inUnit: Db = {
  executeSql: (text, values) => currentDatabase().query(text, values, MODULE_SCHEMA),
};

/** Has pg-boss work outside any unit, on connections that are given up when the server is silent. */
export function outsideUnit(timeoutMs: number): Db {
  const database = currentDatabase();
  return {
    async executeSql(text, values) {
      const deadline = new AbortController();
      const expire = () =>
        deadline.abort(new Error(`The job queue got no answer in ${timeoutMs / 1000} s.`));
      const timer = CHANGES_SCHEMA.test(text) ? undefined : setTimeout(expire, timeoutMs);
      return database
        .queryUnscoped(text, values, { schema: MODULE_SCHEMA, signal: deadline.signal })
        .finally(() => clearTimeout(timer));
    },
  };
}

// pg-boss's way in for plain SQL. Its own `send` costs PostgreSQL more, and a round trip.
const insertInto = (table: string): string => `insert into ${QUEUE_SCHEMA}.${table}
  (name, policy, heartbeat_seconds, id, data, retry_limit, retry_delay, retry_backoff, expire_seconds, start_after, keep_until)
  values ('${QUEUE}', 'standard', ${HEARTBEAT_SECONDS}, $1, $2, $3, $4, $5, $6, coalesce($7, now()), coalesce($7, now()) + interval '14 days')`;

interface Dependencies {
  runner: JobRunner;
  config: Config;
  logger: Logger;
}

export class JobQueue implements Jobs, AsyncDisposable {
  readonly #uses: Dependencies;
  #boss?: Promise<PgBoss>;
  #insert = '';

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  /** Connects on first use, so that a command can enqueue too. */
  boss(): Promise<PgBoss> {
    this.#boss ??= this.#connect();
    return this.#boss;
  }

  async enqueue<Payload>(
    job: JobType<Payload>,
    payload: Payload,
    { runAt }: { runAt?: Date } = {},
  ): Promise<string> {
    // The row travels with the commit, which would fail far from the cause.
    if (runAt instanceof Date && Number.isNaN(runAt.getTime())) {
      throw new ConstraintError('invalid', ['runAt'], 'runAt must be a valid date and time.');
    }
    const data: JobData = {
      name: job.name,
      payload,
      origin: this.#uses.runner.prepare(job, payload),
    };
    const { retryLimit, retryDelay, retryBackoff, expireInSeconds } = sendOptions(job);
    const id = randomUUID();
    await this.boss();
    await currentDatabase().postpone(
      this.#insert,
      [id, JSON.stringify(data), retryLimit, retryDelay, retryBackoff, expireInSeconds, runAt],
      MODULE_SCHEMA,
    );
    return id;
  }

  /** Makes the stored schedules those of this version of the code. */
  async syncSchedules(): Promise<void> {
    const boss = await this.boss();
    const wanted = this.#uses.runner.handlers.flatMap(({ job, schedule }) =>
      schedule ? { job, ...schedule } : [],
    );
    for (const { key } of await boss.getSchedules(QUEUE)) {
      if (!wanted.some(({ job }) => job.name === key)) await boss.unschedule(QUEUE, key);
    }
    for (const { job, cron, timeZone = 'UTC' } of wanted) {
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
    await (await this.#boss?.catch(() => {}))?.stop({ graceful: false });
  }

  async #connect(): Promise<PgBoss> {
    const { config, logger } = this.#uses;
    const boss = new PgBoss({
      db: outsideUnit(UPKEEP_TIMEOUT_MS),
      schema: QUEUE_SCHEMA,
      supervise: config.runsJobs,
      schedule: config.runsJobs,
      superviseIntervalSeconds: 5,
      monitorIntervalSeconds: 5,
      cronMonitorIntervalSeconds: 5,
    });
    boss.on('error', (err) => logger.warn({ err }, 'The job queue has a problem'));
    // Two hosts that both find no schema would both make it, and one would fail.
    await independently(async () => {
      await holdLock(QUEUE_SCHEMA, MODULE_SCHEMA);
      await boss.start();
      await boss.createQueue(QUEUE, { heartbeatSeconds: HEARTBEAT_SECONDS });
    });
    this.#insert = insertInto((await boss.getQueue(QUEUE))?.table ?? 'job');
    return boss;
  }
}

export const Queue = defineContract<JobQueue>('background-jobs.queue');

function sendOptions({ retries, backoffSeconds, timeoutSeconds }: JobType): SendOptions {
  // The runner ends a job at its timeout. pg-boss steps in only if that host cannot.
  const expireInSeconds = Math.ceil(timeoutSeconds) + HEARTBEAT_SECONDS;
  return {
    retryLimit: retries,
    retryDelay: backoffSeconds,
    retryBackoff: backoffSeconds > 0,
    expireInSeconds,
  };
}
