import type { JobOrigin } from '@mortise/core';

/** Selects the database, which matters if the module has one of its own. */
export const MODULE_SCHEMA = 'background_jobs';
/** pg-boss migrates this schema itself. */
export const QUEUE_SCHEMA = 'background_jobs_queue';
/** One queue for all jobs, so that a host polls once however many there are. */
export const QUEUE = 'mortise';
/** Another host takes over a job after this long without a heartbeat. pg-boss's minimum. */
export const HEARTBEAT_SECONDS = 10;
/** How long an idle host waits before it looks for jobs again. */
export const POLL_MS = 500;

/** What is stored as the data of each pg-boss job. */
export interface JobData {
  readonly name: string;
  readonly payload: unknown;
  readonly origin: JobOrigin;
}
