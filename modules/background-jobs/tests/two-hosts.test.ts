import { join } from 'node:path';
import { createTestDatabase } from '@mortise/testing/database';
import { TestHost } from '@mortise/testing/host';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';

test('when one of two hosts is killed during 1,000 jobs, each job and each cron run writes once', async () => {
  const database = await createTestDatabase();
  const client = new pg.Client(database.url);
  const hosts = [1, 2].map(
    () =>
      new TestHost([join(import.meta.dirname, 'fixtures/counting-host.ts')], {
        DATABASE_URL: database.url,
      }),
  );
  onTestFinished(async () => {
    await Promise.all([client.end(), ...hosts.map((host) => host.remove())]);
    await database.drop();
  });
  await client.connect();
  await client.query('create schema mortise; create table mortise.counted (n int, pid int)');
  const queryOne = async (sql) => (await client.query(sql)).rows[0];
  const until = (sql) =>
    vi.waitUntil(async () => (await queryOne(sql)).done, { timeout: 100_000, interval: 50 });

  await Promise.all(hosts.map((host) => host.start()));
  await until('select count(*) >= 2 as done from mortise.counted');
  expect((await fetch(`${hosts[0].url}/api/counting`, { method: 'POST' })).status).toBe(204);
  await until(
    'select count(*) > 100 and count(distinct pid) = 2 as done from mortise.counted where n >= 0',
  );
  await hosts[0].stop('SIGKILL');
  await until(
    `select bool_and(state = 'completed') as done from background_jobs_queue.job where data->>'name' = 'counting.count'`,
  );

  expect(
    await queryOne(
      'select count(*)::int as writes, count(distinct n)::int as jobs from mortise.counted where n >= 0',
    ),
  ).toEqual({ writes: 1000, jobs: 1000 });
  const ticks = await queryOne(`
    select count(*)::int as fired, extract(epoch from max(created_on) - min(created_on)) / 5 as periods,
      count(*) filter (where state = 'completed') = (select count(*) from mortise.counted where n < 0) as wrote_once
    from background_jobs_queue.job where name = 'mortise' and data->>'name' = 'counting.tick'`);
  expect(ticks.wrote_once).toBe(true);
  expect(ticks.fired).toBeLessThanOrEqual(Math.ceil(ticks.periods) + 2);
}, 240_000);
