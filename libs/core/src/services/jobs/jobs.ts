import { defineContract } from '../../kernel/injection/contract.ts';
import type { JobContext, JobHandler, JobType } from './job.ts';

interface EnqueueOptions {
  /** The earliest time to run it. Default: at once. */
  readonly runAt?: Date;
  /**
   * Without a durable queue, lets the caller finish while the job runs, so that a request does not
   * wait for a long one. A durable queue never makes it wait. Default: false.
   */
  readonly detached?: boolean;
}

/**
 * The job queue. By default a job runs once, in this process, after the commit. The background
 * jobs module replaces that with a durable queue that retries.
 */
export interface Jobs {
  /**
   * Queues a job in the caller's transaction, with the caller's tenant and user, and returns its id.
   *
   * @throws ZodError if the payload, read back from JSON, does not fit the job's schema.
   * @throws Error if no module handles the job, or `runAt` is given and there is no durable queue.
   */
  enqueue<Payload>(
    job: JobType<Payload>,
    payload: NoInfer<Payload>,
    options?: EnqueueOptions,
  ): Promise<string>;
}

/** Injects the job queue. Every app has it. */
export const Jobs = defineContract<Jobs>('core.jobs');

/** On whose behalf a job runs. A queue stores it with the payload. */
export interface JobOrigin {
  /** The tenant that was in scope when it was enqueued. */
  readonly tenantId?: string;
  /** The user who enqueued it. */
  readonly userId?: string;
  /** The permissions of the token that enqueued it. */
  readonly limitedTo?: readonly string[];
  /** The language of the request that enqueued it. */
  readonly language?: string;
}

/** Runs the modules' job handlers, for a provider of `Jobs`. */
export interface JobRunner {
  /** Every job that some module handles, with its schedule. */
  readonly handlers: readonly Pick<JobHandler, 'job' | 'schedule'>[];
  /**
   * Checks that the job can run, and returns on whose behalf it would.
   *
   * @throws The errors that `Jobs.enqueue` names, for a bad payload or a missing handler.
   */
  prepare(job: JobType, payload: unknown): JobOrigin;
  /** Runs the handler and then `finish`, as one unit of work. Rejects if either fails or times out. */
  run(
    job: {
      /** The name of its `JobType`. */
      name: string;
      /** The payload as it was read from JSON. */
      payload: unknown;
      /** What `prepare` returned for it. */
      origin: JobOrigin;
    },
    context: JobContext,
    finish?: () => Promise<void>,
  ): Promise<void>;
}

/** Injects what a queue of your own needs to run jobs. Every app has it. */
export const JobRunner = defineContract<JobRunner>('core.job-runner');
