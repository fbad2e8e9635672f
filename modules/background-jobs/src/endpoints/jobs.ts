import { Access, action, back, endpoint, view } from '@mortise/core';
import { AtLevel, Level, paged } from '@mortise/core/contracts';
import { z } from 'zod';
import { can, JobControl, JobOut, JobQuery, ScheduleOut } from '../contracts.ts';

const uses = { jobs: JobControl };
const managing = { permission: can.manage, query: AtLevel, uses };

export const listJobs = endpoint({
  route: 'GET /',
  permission: can.view,
  query: JobQuery,
  returns: paged(JobOut),
  uses,
  handle: ({ query, jobs }) => jobs.page(query),
});

export const getJob = endpoint({
  route: 'GET /:id',
  permission: can.view,
  query: AtLevel,
  returns: JobOut,
  uses,
  handle: ({ query, params, jobs }) => jobs.get(query.level, params.id),
});

export const retryJob = endpoint({
  ...managing,
  route: 'POST /:id/retry',
  handle: ({ query, params, jobs }) => jobs.retry(query.level, params.id),
});

export const cancelJob = endpoint({
  ...managing,
  route: 'POST /:id/cancel',
  handle: ({ query, params, jobs }) => jobs.cancel(query.level, params.id),
});

export const listSchedules = endpoint({
  route: 'GET /schedules',
  permission: can.platform,
  returns: z.array(ScheduleOut),
  uses,
  handle: ({ jobs }) => jobs.schedules(),
});

export const runSchedule = endpoint({
  route: 'POST /schedules/:name/run',
  permission: can.platform,
  uses,
  handle: ({ params, jobs }) => jobs.runSchedule(params.name),
});

export const browse = view({
  route: 'GET /',
  page: 'background-jobs/browse',
  permission: can.view,
  query: JobQuery,
  props: { level: Level, jobs: paged(JobOut), schedules: z.array(ScheduleOut) },
  uses: { ...uses, access: Access },
  handle: ({ query, jobs, access }) => ({
    level: query.level,
    jobs: () => jobs.page(query),
    schedules: () => (access.can(can.platform) ? jobs.schedules() : []),
  }),
});

export const submitRetry = action({
  ...managing,
  route: 'POST /:id/retry',
  handle: ({ query, params, jobs }) => jobs.retry(query.level, params.id),
});

export const submitCancellation = action({
  ...managing,
  route: 'POST /:id/cancel',
  handle: ({ query, params, jobs }) => jobs.cancel(query.level, params.id),
});

export const submitRun = action({
  route: 'POST /schedules/:name/run',
  permission: can.platform,
  uses,
  handle: async ({ params, jobs }) => {
    await jobs.runSchedule(params.name);
    return back({ success: 'background-jobs.queued' });
  },
});
