import { handleJob, Jobs } from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { testApp } from '@mortise/testing';
import pg from 'pg';
import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { FairFetcher } from '../src/fair-fetcher.ts';
import { claimFromLanes, listLanes } from '../src/lanes.ts';
import { Queue } from '../src/queue.ts';
import { POLL_MS } from '../src/queue-definition.ts';

const Bulk = defineJob('work.bulk', z.string());
const Urgent = defineJob('work.urgent', z.string());
const started = [];
const work = {
  name: 'work',
  jobs: [Bulk, Urgent].map((job) => handleJob(job, {}, (label) => void started.push(label))),
};
const app = await testApp(import.meta.dirname, {
  with: [work],
  environment: { MORTISE_ROLE: 'web' },
});
const table = await app.get(Queue).table();
const pool = new pg.Pool({ connectionString: app.database.url });
const db = { executeSql: (text, values) => pool.query(text, values) };
afterAll(() => pool.end());
beforeEach(() => pool.query(`truncate ${table}`));

/** Queues rows as 0.1.0 did. Each is labelled with its tenant and number, such as `big 7`. */
function queue(tenant, count, { job = Bulk, state = 'created', dueIn = '0' } = {}) {
  return pool.query(
    `insert into ${table} (name, data, state, created_on, start_after)
     select 'mortise', jsonb_strip_nulls(jsonb_build_object(
         'name', $3::text, 'payload', concat_ws(' ', $1::text, n), 'origin', jsonb_build_object('tenantId', $1::text)
       )), $4, clock_timestamp(), now() + $5
     from generate_series(1, $2) n`,
    [tenant, count, job.name, state, dueIn],
  );
}
let now = 0;
const newHost = () => new FairFetcher(db, table, () => now);
/** Fills `count` free slots, by default one poll after the last time. */
function take(host, count, elapsedMs = POLL_MS) {
  now += elapsedMs;
  return Array.fromAsync(host.fetch(count), ({ data }) => data.payload);
}
async function takeOneByOne(host, count) {
  const labels = [];
  while (labels.length < count) labels.push(...(await take(host, 1)));
  return labels;
}

describe('a free slot beside a backlog', () => {
  test.each([
    ['another tenant, of the same kind', 'small', {}, 'small 1'],
    ['another tenant, of another kind', 'small', { job: Urgent }, 'small 1'],
    ['no tenant', null, {}, '1'],
    ['the same tenant, of another kind', 'big', { job: Urgent }, 'big 1'],
    ['another tenant, to retry', 'small', { state: 'retry' }, 'small 1'],
    ['the same tenant and kind, to retry', 'big', { state: 'retry' }, 'big 1'],
  ])('goes to a job of %s, on either host', async (_name, tenant, options, label) => {
    await queue('big', 100);
    for (const host of [newHost(), newHost()]) {
      await take(host, 4);
      await queue(tenant, 1, options);
      expect(await take(host, 1)).toEqual([label]);
    }
  });

  test('goes to a delayed job once it is due, and not before', async () => {
    const host = newHost();
    await queue('big', 100);
    await queue('small', 1, { dueIn: '1 hour' });
    expect(await take(host, 2)).toEqual(['big 1', 'big 2']);
    await pool.query(`update ${table} set start_after = now() where start_after > now()`);
    expect(await take(host, 1)).toEqual(['small 1']);
  });

  test('goes to a newcomer before any of several backlogs', async () => {
    const host = newHost();
    for (const tenant of ['a', 'b', 'c']) await queue(tenant, 10);
    await take(host, 4);
    await queue('small', 1);
    expect(await take(host, 1)).toEqual(['small 1']);
  });

  test('is not held up by a job that another transaction has locked', async () => {
    await queue('locked', 1);
    await queue('big', 10);
    const client = await pool.connect();
    await client.query(
      `begin; select from ${table} where data->>'payload' = 'locked 1' for update`,
    );
    const labels = await take(newHost(), 2);
    client.release(true);
    expect(labels).toEqual(['big 1', 'big 2']);
  });
});

test('tenants take turns, and more kinds of job give a tenant no more of them', async () => {
  await queue('a', 5);
  await queue('a', 5, { job: Urgent });
  await queue('b', 5);
  expect(await takeOneByOne(newHost(), 6)).toEqual(['a 1', 'b 1', 'a 1', 'b 2', 'a 2', 'b 3']);
});

test('a tenant gets all the slots that others leave', async () => {
  await queue('big', 10);
  await queue('small', 1);
  expect(await take(newHost(), 5)).toEqual(['big 1', 'big 2', 'big 3', 'small 1', 'big 4']);
});

test('a host looks for new lanes as soon as those it knows are empty', async () => {
  const host = newHost();
  await queue('a', 2);
  await take(host, 1);
  await queue('b', 1);
  expect(await take(host, 3, 0)).toEqual(['a 2', 'b 1']);
});

test('two hosts that claim from 100 tenants at once take each job once', async () => {
  for (let n = 0; n < 100; n++) await queue(`t${n}`, 3);
  const drain = async (host) => {
    const labels = await take(host, 4, 0);
    return labels.length > 0 ? [...labels, ...(await drain(host))] : [];
  };
  const labels = (await Promise.all([drain(newHost()), drain(newHost())])).flat();
  expect(labels).toHaveLength(300);
  expect(new Set(labels).size).toBe(300);
});

test("a claim changes a job as pg-boss's own fetch does", async () => {
  const boss = await app.get(Queue).boss();
  for (const startedOn of [null, new Date()]) {
    await pool.query(`truncate ${table}`);
    await queue('a', 2);
    await pool.query(`update ${table} set started_on = $1`, [startedOn]);
    await take(newHost(), 1);
    await boss.fetch('mortise');
    const { rows } = await pool.query(`select started_on = heartbeat_on as has_heartbeat,
      to_jsonb(job) - '{id,data,created_on,started_on,heartbeat_on}'::text[] as rest from ${table} job`);
    expect(rows[0]).toEqual(rows[1]);
  }
});

test('fetching reads few pages of 50,000 jobs, with stale statistics and with fresh ones', async () => {
  let pages = 0;
  const explaining = {
    async executeSql(text, values) {
      const { rows } = await pool.query(`explain (analyze, buffers, format json) ${text}`, values);
      const [{ Plan }] = rows[0]['QUERY PLAN'];
      pages = Plan['Shared Hit Blocks'] + Plan['Shared Read Blocks'];
      return { rows: [] };
    },
  };
  // The statistics of a queue that has just been emptied.
  await queue('big', 1000);
  await pool.query(`delete from ${table}`);
  await pool.query(`analyze ${table}`);
  await queue('big', 25_000, { dueIn: '1 hour' });
  await queue('big', 25_000);
  await queue('small', 1);
  for (const statistics of ['stale', 'fresh']) {
    await listLanes(explaining, table);
    expect(pages, statistics).toBeLessThan(150);
    const lane = { tenant: 'big', kind: Bulk.name, state: 'created' };
    await claimFromLanes(explaining, table, new Map([[lane, 1]]));
    expect(pages, statistics).toBeLessThan(150);
    await pool.query(`analyze ${table}`);
  }
});

test("a host that starts on 0.1.0's queue runs it fairly, and a transaction's jobs in order", async () => {
  await pool.query('drop index background_jobs_queue.mortise_lanes');
  await queue('big', 2000);
  const labels = ['one', 'two', 'three'];
  await app.run(async () => {
    for (const label of labels) await app.get(Jobs).enqueue(Bulk, label);
  }, 'small');
  await app.restart({ MORTISE_ROLE: 'worker', MORTISE_JOB_CONCURRENCY: '1' });
  await vi.waitUntil(() => started.length >= 6, { timeout: 30_000 });
  expect(started.slice(0, 6)).toEqual(['big 1', 'one', 'big 2', 'two', 'big 3', 'three']);
  const { rowCount } = await pool.query(`select from pg_indexes where indexname = 'mortise_lanes'`);
  expect(rowCount).toBe(1);
});
