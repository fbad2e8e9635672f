// pg-boss's `fetch` takes the oldest job, and its group options skip a backlog row by row. These
// statements pick from its table by lane instead. Review them on each upgrade of pg-boss.
import type { Db } from 'pg-boss';
import { type JobData, QUEUE, QUEUE_SCHEMA } from './queue-definition.ts';

const INDEX = 'mortise_lanes';
// Read from the job's data, so that they hold whichever release or schedule queued it.
const TENANT = `coalesce(data->'origin'->>'tenantId', '') collate "C"`;
const KIND = `coalesce(data->>'name', '') collate "C"`;
const DUE_AT = 'greatest(start_after, created_on)';
// "is true" hides this from pg-boss's indexes. The planner would choose one of them and sort the
// backlog whenever its statistics are older than the backlog.
const IS_WAITING = `(name = '${QUEUE}' and state < 'active') is true`;

/** One tenant's waiting jobs of one kind. Retries have a lane of their own. */
export interface Lane {
  /** Empty for jobs without a tenant. */
  readonly tenant: string;
  readonly kind: string;
  readonly state: 'created' | 'retry';
}

export interface ClaimedJob extends Lane {
  readonly id: string;
  readonly data: JobData;
  readonly retryCount: number;
  readonly retryLimit: number;
}

export function laneKey({ tenant, kind, state }: Lane): string {
  return `${state} ${kind} ${tenant}`;
}

/** Looks first, since even `create index if not exists` would block other hosts' writes. */
export async function ensureLaneIndex(db: Db, table: string): Promise<void> {
  const { rows } = await db.executeSql(`select to_regclass('${QUEUE_SCHEMA}.${INDEX}') as found`);
  if (rows[0].found) return;
  await db.executeSql(
    `create index ${INDEX} on ${table} ((${TENANT}), (${KIND}), state, (${DUE_AT})) where ${IS_WAITING}`,
  );
}

/** Lists all lanes, the longest waiting first. A loose index scan reads one job of each. */
export async function listLanes(db: Db, table: string): Promise<(Lane & { isDue: boolean })[]> {
  const firstJob = (condition: string) => `
    select ${TENANT} as tenant, ${KIND} as kind, state, ${DUE_AT} as due_at from ${table}
    where ${IS_WAITING} and ${condition} order by tenant, kind, state, due_at limit 1`;
  const isInLaterLane = `(${TENANT}, ${KIND}, state) > (lane.tenant, lane.kind, lane.state)`;
  const { rows } = await db.executeSql(`
    with recursive lane as (
      (${firstJob('true')})
      union all
      select next.* from lane, lateral (${firstJob(isInLaterLane)}) next
    )
    select tenant, kind, state, due_at <= now() as "isDue" from lane order by due_at`);
  return rows;
}

/** Makes up to `count` due jobs of each lane active, as `fetch` does, and returns them in order. */
export async function claimFromLanes(
  db: Db,
  table: string,
  counts: ReadonlyMap<Lane, number>,
): Promise<ClaimedJob[]> {
  const lanes = [...counts.keys()];
  // By ctid, since with stale statistics a search by name and id may scan the whole queue.
  const { rows } = await db.executeSql(
    `with chosen as materialized (
      select head.*, lane.tenant, lane.kind, lane.state
      from unnest($1::text[], $2::text[], $3::${QUEUE_SCHEMA}.job_state[], $4::int[])
        as lane(tenant, kind, state, count),
      lateral (
        select ctid, id, ${DUE_AT} as due_at from ${table}
        where ${IS_WAITING} and ${TENANT} = lane.tenant and ${KIND} = lane.kind
          and state = lane.state and ${DUE_AT} <= now()
        order by due_at limit lane.count for update skip locked
      ) head
    ), claimed as (
      update ${table} set state = 'active', started_on = now(), heartbeat_on = now(),
        retry_count = retry_count + (started_on is not null)::int
      where ctid = any(array(select ctid from chosen))
      returning id, data, retry_count as "retryCount", retry_limit as "retryLimit"
    )
    select claimed.*, tenant, kind, state from chosen join claimed using (id) order by due_at`,
    [
      lanes.map(({ tenant }) => tenant),
      lanes.map(({ kind }) => kind),
      lanes.map(({ state }) => state),
      [...counts.values()],
    ],
  );
  return rows;
}
