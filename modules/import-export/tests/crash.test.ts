import { join } from 'node:path';
import { createTestDatabase } from '@mortise/testing/database';
import { TestHost } from '@mortise/testing/host';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';

const ROWS = 20;
/** With a column this long that is left out, six rows fill a batch. */
const PADDING = 'x'.repeat(90_000);

test('when its host is killed within a batch, an import resumes with no row twice', async () => {
  const database = await createTestDatabase();
  const client = new pg.Client(database.url);
  const [doomed, survivor] = ['9', ''].map(
    (CRASH_AT) =>
      new TestHost([join(import.meta.dirname, 'fixtures/crashing-host.ts')], {
        DATABASE_URL: database.url,
        CRASH_AT,
      }),
  );
  onTestFinished(async () => {
    await Promise.all([client.end(), doomed.remove(), survivor.remove()]);
    await database.drop();
  });
  await client.connect();
  await client.query(`set mortise.tenant = 'default'`);
  const orders = async () => {
    const sql =
      'select count(*)::int as rows, count(distinct total)::int as totals from orders.order';
    return (await client.query(sql)).rows[0];
  };
  const patiently = { timeout: 40_000, interval: 50 };

  await doomed.start();
  const lines = Array.from({ length: ROWS }, (_, n) => `same@example.com,${n},${PADDING}`);
  const body = new FormData();
  body.append('file', new File([`customerEmail,total,x\n${lines.join('\n')}`], 'orders.csv'));
  const response = await fetch(`${doomed.url}/api/orders/import`, { method: 'POST', body });
  expect(response.status).toBe(202);
  const { id } = await response.json();
  const isDown = () =>
    fetch(`${doomed.url}/health/live`).then(
      () => false,
      () => true,
    );
  await vi.waitUntil(isDown, patiently);
  expect((await orders()).rows).toBeGreaterThan(0);
  expect((await orders()).rows).toBeLessThan(9);

  // What the queue does once it misses the heartbeat, without the wait.
  await client.query(`update background_jobs_queue.job set state = 'retry' where state = 'active'`);
  await survivor.start();
  const status = async () => (await fetch(`${survivor.url}/api/imports/${id}`)).json();
  await vi.waitUntil(async () => (await status()).state !== 'running', patiently);
  expect(await status()).toMatchObject({ state: 'done', created: ROWS, errors: [] });
  expect(await orders()).toEqual({ rows: ROWS, totals: ROWS });
}, 240_000);
