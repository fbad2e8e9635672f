import type { z } from 'zod';
import type { Services, Uses } from '../../kernel/injection/contract.ts';

const MAX_TIMEOUT_SECONDS = 7 * 86_400;

export interface JobOptions {
  /** The number of attempts after the first. Default: 5. */
  readonly retries?: number;
  /** The wait before the first retry, which then doubles. Default: 5. */
  readonly backoffSeconds?: number;
  /** How long one attempt may take, at most a week. Default: 900. */
  readonly timeoutSeconds?: number;
}

/** A kind of background job, as `defineJob` returns it. */
export interface JobType<Payload = unknown> extends Required<JobOptions> {
  /** `<module>.<name>`. Queued jobs are stored under it. */
  readonly name: string;
  /** The payload is stored as JSON, and this reads it back. */
  readonly schema: z.ZodType<Payload>;
}

/**
 * Declares a background job. `handleJob` says what it does, and `Jobs` enqueues it.
 *
 * @throws TypeError if the retries, the backoff or the timeout are out of range.
 * @example
 * ```ts
 * import { defineJob } from '@mortise/core/contracts';
 * import { z } from 'zod';
 *
 * export const Remind = defineJob('invoices.remind', z.object({ id: z.string() }), { retries: 3 });
 * ```
 */
export function defineJob<Payload>(
  name: string,
  schema: z.ZodType<Payload>,
  options: JobOptions = {},
): JobType<Payload> {
  const { retries = 5, backoffSeconds = 5, timeoutSeconds = 900 } = options;
  if (![retries, backoffSeconds].every((each) => Number.isInteger(each) && each >= 0))
    throw new TypeError(`Give the job ${name} whole numbers from 0 as retries and backoffSeconds.`);
  if (!(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS))
    throw new TypeError(`Give the job ${name} a timeoutSeconds above 0 and within a week.`);
  return { name, schema, retries, backoffSeconds, timeoutSeconds };
}

/** What a job's handler knows of the current attempt. */
export interface JobContext {
  /**
   * Aborts at the timeout, and when the job is cancelled. Either way, a running statement is
   * cancelled and the job's writes are rolled back.
   */
  readonly signal: AbortSignal;
  /** Whether a failure now is final. */
  readonly isLastAttempt: boolean;
  /** Reports progress from 0 to 100, which admins see while the job runs. */
  progress(percent: number): Promise<void>;
}

export interface Schedule {
  /** When to run, as a cron expression such as `0 3 * * *`. */
  readonly cron: string;
  /** The IANA time zone of `cron`. Default: UTC. */
  readonly timeZone?: string;
}

export interface JobHandler {
  /** The job that it handles. */
  readonly job: JobType;
  readonly uses: Uses;
  /** When it runs by itself, if ever. */
  readonly schedule?: Schedule;
  handle(payload: unknown, services: Record<string, unknown>, context: JobContext): unknown;
}

/**
 * Says what a job does, for a module's `jobs`. The handler is one unit of work, and runs as the
 * user and in the tenant that enqueued it. With `schedule` it also runs by itself, with the payload
 * `{}`, no user and, while tenancy is on, no tenant.
 *
 * @example
 * ```ts
 * import { handleJob, Logger } from '@mortise/core';
 * import { defineJob } from '@mortise/core/contracts';
 * import { z } from 'zod';
 *
 * const Nightly = defineJob('reports.nightly', z.object({}));
 *
 * export const nightly = handleJob(Nightly, { log: Logger }, (_, { log }) => log.info('Running'), {
 *   cron: '0 3 * * *',
 * });
 * ```
 */
export function handleJob<Payload, U extends Uses>(
  job: JobType<Payload>,
  uses: U,
  handle: (payload: Payload, services: Services<U>, context: JobContext) => unknown,
  schedule?: Schedule,
): JobHandler {
  return { job, uses, schedule, handle: handle as JobHandler['handle'] };
}
