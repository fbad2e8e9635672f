import {
  AtLevel,
  defineContract,
  definePermissions,
  type Level,
  ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permissions for jobs: `view` them, `manage` (retry and cancel) them, and the platform-wide
 * `platform` for all tenants' jobs, error messages and cron schedules.
 */
export const can = definePermissions('background-jobs', ['view', 'manage', 'platform'], {
  platform: ['platform'],
});

/**
 * Where a job is in its life. `created` waits for its first attempt, and `retry` for another.
 * `failed` has no retries left.
 */
export const JobState = z.enum(['created', 'active', 'retry', 'completed', 'failed', 'cancelled']);
export type JobState = z.output<typeof JobState>;

/**
 * Selects a page of jobs by `level` (default `tenant`), `state`, and a `search` in their names.
 * `sort` has no effect.
 */
export const JobQuery = ListQuery.extend({ ...AtLevel.shape, state: JobState.optional() });
export type JobQuery = z.output<typeof JobQuery>;

/** A job's status. It leaves out the payload, which may hold data that the viewer may not see. */
export const JobOut = z.object({
  id: z.string(),
  name: z.string(),
  state: JobState,
  attempts: z.int(),
  /** The percentage that an active job has last reported. */
  progress: z.number().nullable(),
  /** Null without the `platform` permission, since it may reveal internals. */
  error: z.string().nullable(),
  createdAt: z.date(),
});
export type JobOut = z.output<typeof JobOut>;

/** A cron schedule: the name of its job, its expression and time zone, and its next run. */
export const ScheduleOut = z.object({
  name: z.string(),
  cron: z.string(),
  timeZone: z.string(),
  nextRunAt: z.date().optional(),
});
export type ScheduleOut = z.output<typeof ScheduleOut>;

/**
 * Inspects, retries and cancels jobs: the current tenant's, or at the `platform` level all of them.
 * It does not check `view` or `manage`. To enqueue a job, use core's `Jobs`.
 *
 * @example
 * ```ts
 * import type { JobControl } from '@mortise/background-jobs/contracts';
 *
 * export async function retryFailedJobs(jobs: JobControl) {
 *   const failed = await jobs.page({ level: 'tenant', state: 'failed', page: 1, pageSize: 100 });
 *   for (const { id } of failed.items) await jobs.retry('tenant', id);
 * }
 * ```
 */
export interface JobControl {
  /**
   * Returns one page of jobs, newest first.
   * @throws `ForbiddenError` at the `platform` level without `background-jobs.platform`, or at the
   * `tenant` level without a tenant.
   */
  page(query: JobQuery): Promise<Paged<JobOut>>;
  /**
   * Returns one job's status.
   * @throws `NotFoundError` if there is no such job at this level.
   * @throws `ForbiddenError` at the `platform` level without `background-jobs.platform`, or at the
   * `tenant` level without a tenant.
   */
  get(level: Level, id: string): Promise<JobOut>;
  /**
   * Gives a failed job one more attempt.
   * @throws `ConflictError` if the job is not in the state `failed`.
   * @throws `NotFoundError` or `ForbiddenError`, as `get` does.
   */
  retry(level: Level, id: string): Promise<void>;
  /**
   * Cancels a waiting or running job. A running one is aborted, and its writes are rolled back.
   * @throws `ConflictError` if the job has already ended.
   * @throws `NotFoundError` or `ForbiddenError`, as `get` does.
   */
  cancel(level: Level, id: string): Promise<void>;
  /** Lists the cron schedules of the whole app. It checks no permission. */
  schedules(): Promise<ScheduleOut[]>;
  /**
   * Enqueues a scheduled job now, in addition to its regular runs. It checks no permission.
   * @throws `NotFoundError` if no job of this name has a schedule.
   */
  runSchedule(name: string): Promise<void>;
}

/** Inject this to get the service. The `background-jobs` module provides it. */
export const JobControl = defineContract<JobControl>('background-jobs');
