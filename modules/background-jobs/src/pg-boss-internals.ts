// With lanes.ts, all that depends on pg-boss's tables and SQL instead of its API. Review it on each
// upgrade.
import type { Paged } from '@mortise/core/contracts';
import { currentDatabase, currentKnex, type Knex } from '@mortise/db';
import type { Db, PgBoss, SendOptions } from 'pg-boss';
import type { JobOut, JobQuery } from './contracts.ts';
import {
  HEARTBEAT_SECONDS,
  type JobData,
  MODULE_SCHEMA,
  QUEUE,
  QUEUE_SCHEMA,
} from './queue-definition.ts';

const JOB_TABLE = `${QUEUE_SCHEMA}.job`;
const SCHEMA_CHANGE = /\b(create|alter|drop)\s+(unique\s+)?(table|index)\b|\breindex\b/i;

interface JobRow extends Pick<JobOut, 'id' | 'state'> {
  data: JobData;
  /** `value` is where pg-boss puts its own errors, such as a missed heartbeat. */
  output: { progress?: number; error?: string; value?: { message?: string } } | null;
  retryCount: number;
  startedOn: Date | null;
  createdOn: Date;
}

export type JobOwner = { readonly tenantId: string } | 'anyone';

export type InsertJob = (job: {
  id: string;
  data: JobData;
  options: SendOptions;
  runAt?: Date;
}) => Promise<void>;

/** Whether a statement of pg-boss is one of its migrations or index builds. */
export function isSchemaChange(sql: string): boolean {
  return SCHEMA_CHANGE.test(sql);
}

/** The partition that holds the queue's jobs, with its schema. */
export async function findJobTable(boss: PgBoss): Promise<string> {
  return `${QUEUE_SCHEMA}.${(await boss.getQueue(QUEUE))?.table ?? 'job_common'}`;
}

/**
 * The returned function inserts the same row as pg-boss's `send`, in the caller's transaction.
 * `send` costs PostgreSQL more, and needs a round trip of its own. It also gives all jobs of a
 * transaction one time, which loses their order.
 */
export function createJobInserter(table: string): InsertJob {
  const sql = `insert into ${table}
    (name, policy, heartbeat_seconds, id, data, retry_limit, retry_delay, retry_backoff, expire_seconds, start_after, keep_until, created_on)
    values ('${QUEUE}', 'standard', ${HEARTBEAT_SECONDS}, $1, $2, $3, $4, $5, $6, coalesce($7, now()), coalesce($7, now()) + interval '14 days', clock_timestamp())`;
  return ({
    id,
    data,
    options: { retryLimit, retryDelay, retryBackoff, expireInSeconds },
    runAt,
  }) =>
    currentDatabase().postpone(
      sql,
      [id, JSON.stringify(data), retryLimit, retryDelay, retryBackoff, expireInSeconds, runAt],
      MODULE_SCHEMA,
    );
}

export async function storeProgress(db: Db, id: string, percent: number): Promise<void> {
  await db.executeSql(
    `update ${JOB_TABLE} set output = $3 where name = $1 and id = $2 and state = 'active'`,
    [QUEUE, id, { progress: percent }],
  );
}

/** Puts an active job back in the queue. Its next run counts as a retry, so it gets one more. */
export async function requeue(
  db: Db,
  { id, retryCount }: { id: string; retryCount: number },
): Promise<void> {
  await db.executeSql(
    `update ${JOB_TABLE}
      set state = 'retry', retry_limit = retry_limit + 1, start_after = now(), output = null
      where name = $1 and id = $2 and retry_count = $3 and state = 'active'`,
    [QUEUE, id, retryCount],
  );
}

export async function findJob(owner: JobOwner, id: string): Promise<JobOut | undefined> {
  const row: JobRow | undefined = await jobsOf(owner).where({ id }).first();
  return row && toJobOut(row);
}

export async function pageJobs(
  owner: JobOwner,
  { state, search, page, pageSize }: Omit<JobQuery, 'level'>,
): Promise<Paged<JobOut>> {
  const query = jobsOf(owner);
  if (state) query.where({ state });
  if (search) query.whereRaw(`strpos(lower(data->>'name'), lower(?)) > 0`, [search.trim()]);
  const [{ count }] = await query.clone().count();
  const rows: JobRow[] = await query
    .orderBy('createdOn', 'desc')
    .orderBy('id')
    .limit(pageSize)
    .offset((page - 1) * pageSize);
  return { items: rows.map(toJobOut), totalCount: Number(count), page, pageSize };
}

/** pg-boss's table has no row-level security, so every read starts with this tenant filter. */
function jobsOf(owner: JobOwner): Knex.QueryBuilder {
  const query = currentKnex(MODULE_SCHEMA)(JOB_TABLE).where({ name: QUEUE });
  if (owner === 'anyone') return query;
  return query.whereRaw(`data->'origin'->>'tenantId' = ?`, [owner.tenantId]);
}

function toJobOut({ id, state, data, output, retryCount, startedOn, createdOn }: JobRow): JobOut {
  return {
    id,
    name: data.name,
    state,
    attempts: retryCount + (startedOn ? 1 : 0),
    progress: state === 'active' ? output?.progress || null : null,
    error: (output?.error ?? output?.value?.message) || null,
    createdAt: createdOn,
  };
}
