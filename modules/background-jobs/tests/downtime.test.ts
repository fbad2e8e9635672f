import { setTimeout as sleep } from 'node:timers/promises';
import { handleJob, Jobs } from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { currentKnex } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';

const Once = defineJob('work.once', z.object({}), { retries: 0 });
const Daily = defineJob('work.daily', z.object({}));
const attempts = [];
async function blockFirstAttempt(_payload, _uses, { signal, isLastAttempt }) {
  attempts.push({ isLastAttempt });
  if (attempts.length === 1) await sleep(600_000, undefined, { signal });
}
const hourFarFromNow = (new Date().getUTCHours() + 12) % 24;
const work = {
  name: 'work',
  jobs: [
    handleJob(Once, {}, blockFirstAttempt),
    handleJob(Daily, {}, () => {}, { cron: `0 ${hourFarFromNow} * * *` }),
  ],
};
const app = await testApp(import.meta.dirname, { with: [work] });

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const sql = async (text) => (await app.run(() => currentKnex().raw(text))).rows;
const statesOf = async ({ name }) =>
  (await app.admin().get(`/api/jobs?level=platform&search=${name}`)).body.items.map(
    ({ state }) => state,
  );

test('a last attempt that a shutdown interrupts runs again', async () => {
  await app.run(() => app.get(Jobs).enqueue(Once, {}));
  await until(() => expect(attempts).toHaveLength(1));
  await app.restart();
  await until(async () => expect(await statesOf(Once)).toEqual(['completed']));
  expect(attempts).toEqual([{ isLastAttempt: true }, { isLastAttempt: true }]);
});

test('a schedule that was due three times while no host ran jobs runs once, late', async () => {
  await app.restart({ MORTISE_ROLE: 'web' });
  expect(await statesOf(Daily)).toEqual([]);
  await sql(`update background_jobs_queue.schedule
    set created_on = now() - interval '9 days', sent_on = now() - interval '3 days'`);
  await sql(`update background_jobs_queue.version set cron_on = now() - interval '3 days'`);
  await app.restart();
  await until(async () => expect(await statesOf(Daily)).toEqual(['completed']));
  const lastCronCheck = async () =>
    (await sql('select cron_on from background_jobs_queue.version'))[0];
  const checkedAt = await lastCronCheck();
  await until(async () => expect(await lastCronCheck()).not.toEqual(checkedAt));
  expect(await statesOf(Daily)).toEqual(['completed']);
});
