import { type Access, ConflictError, NotFoundError } from '@mortise/core';
import { field, type Level, type Paged } from '@mortise/core/contracts';
import { inUnitOfWork } from './connections.ts';
import { can, type JobControl, type JobOut, type JobQuery, type ScheduleOut } from './contracts.ts';
import { findJob, type JobOwner, pageJobs } from './pg-boss-internals.ts';
import type { JobQueue } from './queue.ts';
import { QUEUE } from './queue-definition.ts';

interface Dependencies {
  queue: JobQueue;
  access: Access;
}

export class JobControlService implements JobControl {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page({ level, ...query }: JobQuery): Promise<Paged<JobOut>> {
    const page = await pageJobs(this.#authorize(level), query);
    return { ...page, items: page.items.map((job) => this.#redact(job)) };
  }

  async get(level: Level, id: string): Promise<JobOut> {
    const isValidId = field.id().safeParse(id).success;
    const job = isValidId ? await findJob(this.#authorize(level), id) : undefined;
    if (!job) throw new NotFoundError('background-jobs.errors.notFound');
    return this.#redact(job);
  }

  async retry(level: Level, id: string): Promise<void> {
    await this.get(level, id);
    const boss = await this.#uses.queue.boss();
    const { affected } = await boss.retry(QUEUE, id, { db: inUnitOfWork });
    if (affected === 0) throw new ConflictError('background-jobs.errors.notFailed');
  }

  async cancel(level: Level, id: string): Promise<void> {
    await this.get(level, id);
    const boss = await this.#uses.queue.boss();
    const { affected } = await boss.cancel(QUEUE, id, { db: inUnitOfWork });
    if (affected === 0) throw new ConflictError('background-jobs.errors.ended');
  }

  async schedules(): Promise<ScheduleOut[]> {
    const boss = await this.#uses.queue.boss();
    const schedules = await boss.getSchedules(QUEUE);
    return schedules.map(({ key, cron, timezone }) => ({
      name: key,
      cron,
      timeZone: timezone,
      nextRunAt: boss.previewSchedule(cron, { tz: timezone, count: 1 })[0],
    }));
  }

  async runSchedule(name: string): Promise<void> {
    const boss = await this.#uses.queue.boss();
    const schedules = await boss.getSchedules(QUEUE);
    const schedule = schedules.find(({ key }) => key === name);
    if (!schedule) throw new NotFoundError('background-jobs.errors.notFound');
    await boss.send(QUEUE, schedule.data, { db: inUnitOfWork });
  }

  /** Returns whose jobs the caller may see at this level. */
  #authorize(level: Level): JobOwner {
    const { access } = this.#uses;
    if (level === 'tenant') return { tenantId: access.requireTenant().id };
    access.require(can.platform);
    return 'anyone';
  }

  /** An error message may reveal internals, so it needs the platform permission. */
  #redact(job: JobOut): JobOut {
    return this.#uses.access.can(can.platform) ? job : { ...job, error: null };
  }
}
