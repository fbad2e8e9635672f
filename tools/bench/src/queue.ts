import { setTimeout as sleep } from 'node:timers/promises';
import { startScratchPostgres } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/host';
import pg from 'pg';
import { median, report } from './report.ts';

const JOBS = 'background_jobs_queue.job_common';
const BACKLOG = 50_000;
const BATCH = 1500;
const RATE_ROUNDS = 5;
const WAIT_ROUNDS = 3;
const PROBES_PER_ROUND = 5;
const POLL_MS = 500;

interface Batch {
  /** An SQL expression, in which `n` is the job's number. */
  readonly tenant: string;
  readonly kind: string;
}

const FLOOD: Batch = { tenant: `'big'`, kind: 'bench.bulk' };
const SPREAD: Batch = { tenant: `'t' || n % 1000`, kind: 'bench.bulk' };
const PROBES: Record<string, Batch> = {
  "another tenant's job": { ...FLOOD, tenant: `'small'` },
  "the same tenant's job of another kind": { ...FLOOD, kind: 'bench.other' },
  'a job without a tenant': { tenant: 'null', kind: 'bench.other' },
};

/** How a backlog changes one host's rate of jobs, and how long another job waits on two hosts. */
export async function measure(): Promise<object> {
  const postgres = await startScratchPostgres();
  const client = new pg.Client(postgres.url);
  const newHost = () =>
    new TestHost(['tools/bench/src/queue-host.ts'], { DATABASE_URL: postgres.url });
  const hosts = [newHost(), newHost()] as const;
  try {
    await client.connect();
    await hosts[0].start();
    const rates = await measureRates(client);
    await hosts[1].start();
    return { rates, waits: await measureWaits(client) };
  } finally {
    for (const host of hosts) await host.remove();
    await client.end();
    await postgres.stop();
  }
}

async function measureRates(client: pg.Client): Promise<object> {
  const rates = { short: [] as number[], backlog: [] as number[], spread: [] as number[] };
  await rateOf(client, FLOOD, BATCH); // Warm-up
  for (let round = 0; round < RATE_ROUNDS; round++) {
    rates.short.push(await rateOf(client, FLOOD, BATCH));
    rates.backlog.push(await rateOf(client, FLOOD, BACKLOG));
    rates.spread.push(await rateOf(client, SPREAD, BACKLOG));
  }
  const ratioOf = (measured: number[]) =>
    median(measured.map((rate, round) => rate / (rates.short[round] ?? Number.NaN)));
  report('jobs without a backlog', median(rates.short), 'a second');
  report('with 50,000 of one tenant', ratioOf(rates.backlog), '×', { atLeast: 0.8 });
  report('with 50,000 of 1,000 tenants', ratioOf(rates.spread), '×');
  return rates;
}

/** The rate at which the first `BATCH` of `count` jobs start. */
async function rateOf(client: pg.Client, batch: Batch, count: number): Promise<number> {
  await client.query(`truncate ${JOBS}`);
  await enqueue(client, batch, count);
  return firstValue(
    client,
    `select count(*) / extract(epoch from max(started_on) - min(started_on)) as value
     from (select started_on from ${JOBS} where completed_on is not null order by 1 limit ${BATCH}) first
     having count(*) = ${BATCH}`,
  );
}

async function measureWaits(client: pg.Client): Promise<object> {
  const idle: number[] = [];
  const busy = Object.entries(PROBES).map(([name, probe]) => ({
    name,
    probe,
    waits: [] as number[],
  }));
  for (let round = 0; round < WAIT_ROUNDS; round++) {
    await client.query(`truncate ${JOBS}`);
    idle.push(...(await waitsOf(client, FLOOD)));
    for (const { probe, waits } of busy) {
      await client.query(`truncate ${JOBS}`);
      await enqueue(client, FLOOD, BACKLOG);
      await firstValue(client, `select 1 as value from ${JOBS} where completed_on is not null`);
      waits.push(...(await waitsOf(client, probe)));
    }
  }
  report('wait in an idle queue', median(idle), 'ms');
  for (const { name, waits } of busy) {
    report(`wait of ${name} beside 50,000`, median(waits) / median(idle), '×', { atMost: 1 });
    report('the longest of them', Math.max(...waits), 'ms', { atMost: POLL_MS });
  }
  return { idle, ...Object.fromEntries(busy.map(({ name, waits }) => [name, waits])) };
}

/** Milliseconds from insert to start, of jobs that arrive at different points of a poll. */
async function waitsOf(client: pg.Client, probe: Batch): Promise<number[]> {
  const ids: string[] = [];
  for (let n = 0; n < PROBES_PER_ROUND; n++) {
    ids.push(await enqueue(client, probe, 1));
    await sleep(POLL_MS + POLL_MS / PROBES_PER_ROUND);
  }
  const waits: number[] = [];
  for (const id of ids) {
    const wait = `select extract(epoch from started_on - created_on) * 1000 as value from ${JOBS}
      where name = 'mortise' and id = '${id}' and started_on is not null`;
    waits.push(await firstValue(client, wait));
  }
  return waits;
}

/** Returns the id of the first job. */
async function enqueue(client: pg.Client, { tenant, kind }: Batch, count: number): Promise<string> {
  const { rows } = await client.query(
    `insert into ${JOBS} (name, created_on, data)
     select 'mortise', clock_timestamp(), jsonb_strip_nulls(jsonb_build_object(
       'name', $1::text, 'payload', '{}'::jsonb, 'origin', jsonb_build_object('tenantId', ${tenant})
     )) from generate_series(1, $2) n returning id`,
    [kind, count],
  );
  return rows[0].id;
}

/** Repeats a query until it has a row. */
async function firstValue(client: pg.Client, sql: string): Promise<number> {
  for (;;) {
    const { rows } = await client.query(sql);
    if (rows[0]) return Number(rows[0].value);
    await sleep(POLL_MS);
  }
}
