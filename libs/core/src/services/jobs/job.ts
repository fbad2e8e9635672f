import type { z } from 'zod';
import { defineContract, type Services, type Uses } from '../../kernel/injection/contract.ts';

const MAX_TIMEOUT_SECONDS = 7 * 86_400;

export interface JobOptions {
  /** Further attempts after the first. Default: 5. */
  readonly retries?: number;
  /** The wait before the first retry, which then doubles. Default: 5. */
  readonly backoffSeconds?: number;
  /** At most a week. Default: 900. */
  readonly timeoutSeconds?: number;
}

export interface JobType<Payload = unknown> extends Required<JobOptions> {
  /** `<module>.<name>` */
  readonly name: string;
  /** The payload is stored as JSON, and this reads it back. */
  readonly schema: z.ZodType<Payload>;
}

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

export interface JobContext {
  /** Aborts at the timeout, and when the job is cancelled. Either way, a running statement is cancelled and its writes are undone. */
  readonly signal: AbortSignal;
  readonly isLastAttempt: boolean;
  progress(percent: number): Promise<void>;
}

export interface Schedule {
  readonly cron: string;
  /** Default: UTC. */
  readonly timeZone?: string;
}

export interface JobHandler {
  readonly job: JobType;
  readonly uses: Uses;
  readonly schedule?: Schedule;
  handle(payload: unknown, services: Record<string, unknown>, context: JobContext): unknown;
}

/** A scheduled run has the payload `{}`, no user and, while tenancy is on, no tenant. */
export function handleJob<Payload, U extends Uses>(
  job: JobType<Payload>,
  uses: U,
  handle: (payload: Payload, services: Services<U>, context: JobContext) => unknown,
  schedule?: Schedule,
): JobHandler {
  return { job, uses, schedule, handle: handle as JobHandler['handle'] };
}

/** By default a job runs once, in this process, after the commit. A queue module does better. */
export interface Jobs {
  /** Joins the caller's transaction, and keeps the caller's tenant and user. Returns the job's id. */
  enqueue<Payload>(
    job: JobType<Payload>,
    payload: NoInfer<Payload>,
    options?: { readonly runAt?: Date },
  ): Promise<string>;
}
export const Jobs = defineContract<Jobs>('core.jobs');

export interface JobOrigin {
  readonly tenantId?: string;
  readonly userId?: string;
  /** The permissions of the token that enqueued it. */
  readonly limitedTo?: readonly string[];
  readonly language?: string;
}

/** What a provider of `Jobs` needs from the app. */
export interface JobRunner {
  readonly handlers: readonly Pick<JobHandler, 'job' | 'schedule'>[];
  /** Checks that the job can run, and says on whose behalf it would. */
  prepare(job: JobType, payload: unknown): JobOrigin;
  /** Runs the handler and then `finish`, as one unit of work. */
  run(
    job: { name: string; payload: unknown; origin: JobOrigin },
    context: JobContext,
    finish?: () => Promise<void>,
  ): Promise<void>;
}
export const JobRunner = defineContract<JobRunner>('core.job-runner');
