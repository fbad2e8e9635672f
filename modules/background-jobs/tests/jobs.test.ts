import { setTimeout as sleep } from 'node:timers/promises';
import { Access, Events, handleJob, Jobs, subscribe } from '@mortise/core';
import { defineEvent, defineJob } from '@mortise/core/contracts';
import { currentKnex, currentTenantId, withUser } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { Queue } from '../src/queue.ts';

const Text = z.object({ text: z.string() });
const Note = defineJob('work.note', Text);
const Flaky = defineJob('work.flaky', Text, { retries: 1, backoffSeconds: 1 });
const Slow = defineJob('work.slow', Text, { retries: 0 });
const Stuck = defineJob('work.stuck', Text, { retries: 0, timeoutSeconds: 0.2 });
const Blocked = defineJob('work.blocked', Text, { retries: 0, timeoutSeconds: 0.5 });
const BadText = defineJob('work.badText', Text, { retries: 0 });
const Nightly = defineJob('work.nightly', z.object({}));
const Rang = defineEvent('work.rang', Text);

const broken = new Set();
const aborted = [];
const note = (text) => currentKnex().raw('insert into mortise.note values (?)', [text]);
const flaky = async ({ text }) => {
  await note(text);
  if (broken.has(text)) throw new Error('It broke.');
};
const wait = async ({ text }, _uses, { signal, progress }) => {
  await note(text);
  await progress(40);
  await sleep(60_000, undefined, { signal }).finally(() => aborted.push(text));
};
const work = {
  name: 'work',
  jobs: [
    handleJob(Note, { access: Access }, ({ text }, { access }) =>
      note(`${text} ${currentTenantId()} ${access.user?.id} ${access.can('background-jobs.view')}`),
    ),
    handleJob(Flaky, {}, flaky),
    handleJob(Slow, {}, wait),
    handleJob(Stuck, {}, wait),
    handleJob(Blocked, {}, ({ text }) =>
      note(text).then(() => currentKnex().raw('select pg_sleep(600)')),
    ),
    handleJob(BadText, {}, ({ text }) => Promise.reject(new Error(`${text.slice(0, 2)}\0!`))),
    handleJob(Nightly, {}, () => note('nightly'), { cron: '30 2 1 1 *', timeZone: 'Asia/Tokyo' }),
  ],
  subscribers: [
    subscribe(Rang, {}, flaky, { durable: 'work.first', retries: 0 }),
    subscribe(Rang, {}, ({ text }) => note(`${text} too`), { durable: 'work.second' }),
  ],
};
const app = await testApp(import.meta.dirname, {
  with: ['@mortise/users', work],
  environment: { MORTISE_JOB_CONCURRENCY: '2' },
});
await app.run(() => currentKnex().raw('create table mortise.note (text text)'));

const notes = (start) =>
  app.run(() =>
    currentKnex()('mortise.note').whereLike('text', `${start}%`).orderBy('text').pluck('text'),
  );
const enqueue = (job, text, options) =>
  app.run(() => app.get(Jobs).enqueue(job, { text }, options));
const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });
const waitForJob = (id, expected) =>
  until(async () =>
    expect((await app.admin().get(`/api/jobs/${id}`)).body).toMatchObject(expected),
  );

test("a job runs with its caller's tenant and user, and never after a rollback", async () => {
  const credentials = { email: 'admin@example.com', password: 'a password for tests' };
  const { id } = (await app.anonymous().post('/api/auth/login', credentials)).body;
  const rolledBack = app.run(async () => {
    await app.get(Jobs).enqueue(Note, { text: 'who undone' });
    throw new Error('Roll back.');
  });
  await expect(rolledBack).rejects.toThrow('Roll back.');
  for (const user of [id, 'gone'])
    await app.run(() => withUser(user, () => app.get(Jobs).enqueue(Note, { text: 'who' })), 'acme');
  await until(async () =>
    expect(await notes('who')).toEqual([`who acme ${id} true`, 'who acme gone false']),
  );
  await expect(enqueue(Note, 5)).rejects.toThrow('text');
});

test('a failed job is retried, then listed, and its writes commit once when it succeeds', async () => {
  broken.add('flaky');
  const id = await enqueue(Flaky, 'flaky');
  await waitForJob(id, { state: 'failed', attempts: 2, error: 'It broke.' });
  expect(
    (await app.user({ permissions: ['*'] }).get('/api/jobs?state=failed')).body.items,
  ).toMatchObject([{ id, error: null }]);
  expect(
    (await app.user({ permissions: ['*'], tenant: 'other' }).post(`/api/jobs/${id}/retry`)).status,
  ).toBe(404);
  broken.delete('flaky');
  await app.admin().post(`/api/jobs/${id}/retry`);
  await waitForJob(id, { state: 'completed' });
  expect(await notes('flaky')).toEqual(['flaky']);
});

test('running jobs show progress and fill the slots, and cancelling rolls them back', async () => {
  const ids = [
    await enqueue(Slow, 'slow'),
    await enqueue(Slow, 'slow'),
    await enqueue(Slow, 'slow'),
  ];
  for (const id of ids.slice(0, 2)) await waitForJob(id, { state: 'active', progress: 40 });
  await waitForJob(ids[2], { state: 'created' });
  for (const id of ids.toReversed()) await app.admin().post(`/api/jobs/${id}/cancel`);
  await until(() => expect(aborted).toEqual(['slow', 'slow']));
  expect(await notes('slow')).toEqual([]);
});

test('a job that times out in a long statement fails, and the statement is cancelled', async () => {
  await waitForJob(await enqueue(Blocked, 'blocked'), {
    state: 'failed',
    error: 'The job ran into its timeout.',
  });
  const sleeping = `select from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'`;
  expect((await app.run(() => currentKnex().raw(sleeping))).rowCount).toBe(0);
  expect(await notes('blocked')).toEqual([]);
});

test('a lone surrogate or NUL is replaced in a stored error, and refused in a payload', async () => {
  await waitForJob(await enqueue(BadText, 'a🦁'), { state: 'failed', error: 'a\uFFFD\uFFFD!' });
  await app.run(async () => {
    const jobs = app.get(Jobs);
    for (const text of ['a🦁'.slice(0, 2), 'a\0']) {
      await expect(jobs.enqueue(Note, { text })).rejects.toMatchObject({
        code: 'invalid',
        fields: ['payload'],
      });
    }
    const runAt = new Date(Number.NaN);
    await expect(jobs.enqueue(Note, { text: 'x' }, { runAt })).rejects.toMatchObject({
      fields: ['runAt'],
    });
    await note('after a refusal');
  });
  expect(await notes('after a refusal')).toHaveLength(1);
});

test('a job that takes too long fails, and a delayed one waits', async () => {
  const later = await enqueue(Note, 'later', { runAt: new Date(Date.now() + 3_600_000) });
  await waitForJob(await enqueue(Stuck, 'stuck'), {
    state: 'failed',
    error: expect.stringContaining('timeout'),
  });
  await waitForJob(later, { state: 'created' });
  expect(await notes('stuck')).toEqual([]);
});

test('durable subscribers run after the commit, each on its own', async () => {
  broken.add('rang');
  await app.run(() => app.get(Events).publish(Rang, { text: 'rang' }));
  await until(async () =>
    expect((await app.admin().get('/api/jobs?state=failed&search=FIRST')).body.totalCount).toBe(1),
  );
  await until(async () => expect(await notes('rang')).toEqual(['rang too']));
});

test('a cron schedule uses its time zone, and can be run now', async () => {
  expect((await app.admin().get('/api/jobs/schedules')).body).toMatchObject([
    { name: 'work.nightly', nextRunAt: expect.stringContaining('-12-31T17:30') },
  ]);
  await app.admin().post('/api/jobs/schedules/work.nightly/run');
  await until(async () => expect(await notes('nightly')).toEqual(['nightly']));
});

test('a web host only enqueues jobs, and a worker only runs them', async () => {
  await app.restart({ MORTISE_ROLE: 'web' });
  const id = await enqueue(Note, 'role');
  await sleep(1200);
  await waitForJob(id, { state: 'created' });
  await app.restart({ MORTISE_ROLE: 'worker' });
  await until(async () => expect(await notes('role')).toHaveLength(1));
  expect((await app.admin().get('/api/jobs')).body.code).toBe('worker_only');
  expect((await app.admin().get('/health/ready')).status).toBe(200);
});

test("enqueue inserts the same row as pg-boss's own send", async () => {
  const runAt = new Date('2099-01-01');
  const options = {
    retryLimit: 1,
    retryDelay: 1,
    retryBackoff: true,
    expireInSeconds: 910,
    startAfter: runAt,
  };
  const boss = await app.get(Queue).boss();
  const ours = await enqueue(Flaky, 'ours', { runAt });
  const theirs = await boss.send('mortise', {}, options);
  const ids = [ours, theirs];
  const rest = `select to_jsonb(job) - '{id,data,created_on,trace_context}'::text[] as rest from background_jobs_queue.job where id = any(?)`;
  const { rows } = await app.run(() => currentKnex().raw(rest, [ids]));
  await boss.deleteJob('mortise', ids);
  expect(rows).toHaveLength(2);
  expect(rows[0]).toEqual(rows[1]);
});

test.each([
  { retries: -1 },
  { backoffSeconds: 0.5 },
  { timeoutSeconds: 0 },
  { timeoutSeconds: 1e9 },
])('a job with %j is refused, and the error names the job and the option', (options) =>
  expect(() => defineJob('work.odd', Text, options)).toThrow(
    new RegExp(`work.odd.*${Object.keys(options)}`),
  ),
);
