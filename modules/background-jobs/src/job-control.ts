import { type Access, ConflictError, type JobRunner, NotFoundError } from '@mortise/core';
import { field, type Level, type Paged } from '@mortise/core/contracts';
import { currentKnex, type Knex } from '@mortise/db';
import { can, type JobControl, type JobOut, type JobQuery, type ScheduleOut } from './contracts.ts';
import { inUnit, type JobData, type JobQueue, QUEUE, QUEUE_SCHEMA } from './queue.ts';
import { changedRows } from './worker.ts';

interface Dependencies {
  queue: JobQueue;
  runner: JobRunner;
  access: Access;
}

interface JobRow extends Pick<JobOut, 'id' | 'state'> {
  data: JobData;
  output: { progress?: number; error?: string; value?: { message?: string } } | null;
  retryCount: number;
  startedOn: Date | null;
  createdOn: Date;
}

export class JobControlService implements JobControl {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page({ level, state, search, page, pageSize }: JobQuery): Promise<Paged<JobOut>> {
    const query = this.#jobs(level).where(state ? { state } : {});
    if (search) query.whereRaw(`strpos(lower(data->>'name'), lower(?)) > 0`, [search.trim()]);
    const [{ count }] = await query.clone().count();
    const rows: JobRow[] = await query
      .orderBy('createdOn', 'desc')
      .orderBy('id')
      .limit(pageSize)
      .offset((page - 1) * pageSize);
    return {
      items: rows.map((row) => this.#describe(row)),
      totalCount: Number(count),
      page,
      pageSize,
    };
  }

  async get(level: Level, id: string): Promise<JobOut> {
    const row = field.id().safeParse(id).success && (await this.#jobs(level).where({ id }).first());
    if (row) return this.#describe(row);
    throw new NotFoundError('background-jobs.errors.notFound');
  }

  async retry(level: Level, id: string): Promise<void> {
    await this.get(level, id);
    if (!changedRows(await (await this.#uses.queue.boss()).retry(QUEUE, id, { db: inUnit })))
      throw new ConflictError('background-jobs.errors.notFailed');
  }

  async cancel(level: Level, id: string): Promise<void> {
    await this.get(level, id);
    if (!changedRows(await (await this.#uses.queue.boss()).cancel(QUEUE, id, { db: inUnit })))
      throw new ConflictError('background-jobs.errors.ended');
  }

  async schedules(): Promise<ScheduleOut[]> {
    const boss = await this.#uses.queue.boss();
    return (await boss.getSchedules(QUEUE)).map(({ key, cron, timezone }) => ({
      name: key,
      cron,
      timeZone: timezone,
      nextRunAt: boss.previewSchedule(cron, { tz: timezone, count: 1 })[0],
    }));
  }

  async runSchedule(name: string): Promise<void> {
    const { queue } = this.#uses;
    const schedule = (await (await queue.boss()).getSchedules(QUEUE)).find(
      ({ key }) => key === name,
    );
    if (!schedule) throw new NotFoundError('background-jobs.errors.notFound');
    await (await queue.boss()).send(QUEUE, schedule.data, { db: inUnit });
  }

  /** No policy guards pg-boss's table, so every read starts here. */
  #jobs(level: Level): Knex.QueryBuilder {
    const { access } = this.#uses;
    const query = currentKnex('background_jobs')(`${QUEUE_SCHEMA}.job`).where({ name: QUEUE });
    if (level === 'tenant')
      return query.whereRaw(`data->'origin'->>'tenantId' = ?`, [access.requireTenant().id]);
    access.require(can.platform);
    return query;
  }

  #describe({ id, state, data, output, retryCount, startedOn, createdOn }: JobRow): JobOut {
    return {
      id,
      name: data.name,
      state,
      attempts: retryCount + (startedOn ? 1 : 0),
      progress: (state === 'active' && output?.progress) || null,
      error:
        (this.#uses.access.can(can.platform) && (output?.error ?? output?.value?.message)) || null,
      createdAt: createdOn,
    };
  }
}
