import {
  AtLevel,
  defineContract,
  definePermissions,
  type Level,
  ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('background-jobs', ['view', 'manage', 'platform'], {
  platform: ['platform'],
});

export const JobState = z.enum(['created', 'active', 'retry', 'completed', 'failed', 'cancelled']);
export type JobState = z.output<typeof JobState>;

export const JobQuery = ListQuery.extend({ ...AtLevel.shape, state: JobState.optional() });
export type JobQuery = z.output<typeof JobQuery>;

/** Without the payload, which may hold what its viewer may not see. */
export const JobOut = z.object({
  id: z.string(),
  name: z.string(),
  state: JobState,
  attempts: z.int(),
  progress: z.number().nullable(),
  /** Only for those who hold the platform permission, since it may show internals. */
  error: z.string().nullable(),
  createdAt: z.date(),
});
export type JobOut = z.output<typeof JobOut>;

export const ScheduleOut = z.object({
  name: z.string(),
  cron: z.string(),
  timeZone: z.string(),
  nextRunAt: z.date().optional(),
});
export type ScheduleOut = z.output<typeof ScheduleOut>;

/** The current tenant's jobs, or at the platform's level everyone's. Enqueue through core's `Jobs`. */
export interface JobControl {
  page(query: JobQuery): Promise<Paged<JobOut>>;
  get(level: Level, id: string): Promise<JobOut>;
  retry(level: Level, id: string): Promise<void>;
  cancel(level: Level, id: string): Promise<void>;
  schedules(): Promise<ScheduleOut[]>;
  runSchedule(name: string): Promise<void>;
}
export const JobControl = defineContract<JobControl>('background-jobs');
