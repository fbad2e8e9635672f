import { Grants, provide, UserLookup } from '@mortise/core';
import { currentKnex } from '@mortise/db';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { deskApp, hooks, newDesk } from './tickets.ts';

// A job asks for its user's permissions anew, and a persona has no account to hold any.
let grantsInJobs = ['inbox.*'];
const accounts = {
  name: 'accounts',
  provides: [
    provide(UserLookup, {}, () => ({ find: async (id) => ({ id, name: id }) })),
    provide(Grants, {}, () => ({ of: async () => ({ tenant: grantsInJobs, platform: [] }) })),
  ],
};
const app = await deskApp({ with: [accounts, '@mortise/background-jobs'] });
const REMIND = '/api/inbox/bulk/remind';
const many = (count, row = {}) => Array.from({ length: count }, () => row);

afterEach(() => {
  hooks.afterReminder = async () => {};
  grantsInJobs = ['inbox.*'];
});

const finished = (client, id) =>
  vi.waitFor(
    async () => {
      const { body } = await client.get(`/api/bulk-actions/${id}`);
      expect(body.state).not.toBe('running');
      return body;
    },
    { timeout: 30_000, interval: 200 },
  );

describe('within the request', () => {
  test('a row that fails is undone, reported and skipped, and the others are done', async () => {
    const rows = [
      {},
      { subject: 'Refused' },
      { subject: 'Broken' },
      { state: 'locked' },
      { ownerId: 'bob' },
      {},
    ];
    const { ada, ids, reminders } = await newDesk(app, rows);
    const [foreign] = (await newDesk(app, [{}])).ids;
    const { body } = await ada.post(REMIND, { ids: [...ids, foreign, 'nonsense'] });

    expect(body).toMatchObject({
      id: null,
      state: 'done',
      totalCount: 8,
      doneCount: 2,
      skippedCount: 6,
    });
    const missing = { code: 'missing_reference', reason: 'This record does not exist.' };
    expect(body.skipped).toEqual([
      { id: ids[1], code: 'conflict', reason: 'Another change got in the way. Try again.' },
      { id: ids[2], code: 'internal', reason: 'Something went wrong on our side.' },
      { id: ids[3], code: 'forbidden', reason: 'You may not do this.' },
      { id: ids[4], ...missing },
      { id: foreign, ...missing },
      { id: 'nonsense', ...missing },
    ]);
    expect(await reminders()).toEqual([1, 0, 0, 0, 0, 1]);
  });

  test('an id that is sent twice is done once', async () => {
    const { ada, ids, reminders } = await newDesk(app, [{}]);
    await ada.post(REMIND, { ids: [ids[0], ids[0], ids[0].toUpperCase()] });
    expect(await reminders()).toEqual([1]);
  });

  test('"all" keeps to the filters, the search and the policy', async () => {
    const { ada, reminders } = await newDesk(app, [
      { subject: 'Printer', cost: '20' },
      { subject: 'Printer', cost: '5' },
      { subject: 'Laptop', cost: '20' },
      { subject: 'Printer', cost: '20', ownerId: 'bob' },
      { subject: 'Old printer', cost: '20', state: 'locked' },
    ]);
    const { body } = await ada.post(`${REMIND}?search=print&filter[cost][gte]=10`, { all: true });
    expect(await reminders()).toEqual([1, 0, 0, 0, 0]);
    expect(body.skipped).toMatchObject([{ label: 'Old printer', code: 'forbidden' }]);
  });

  test.for([
    ['neither ids nor all', '', {}],
    ['an empty list of ids', '', { ids: [] }],
    ['both ids and all', '', { ids: ['a'], all: true }],
    ['ids with a filter', '?filter[state]=open', { ids: ['a'] }],
    ['a filter in the body', '', { all: true, filter: { state: 'locked' } }],
    ['a misspelt parameter', '?filters[state]=locked', { all: true }],
    ['an unknown filter', '?filter[status]=locked', { all: true }],
    ['a page', '?page=2', { all: true }],
    ['the bin', '?deleted=only', { all: true }],
    ['a blank filter', '?filter[id]=', { all: true }],
    ['a blank search', '?search=+', { all: true }],
  ])('%s is refused', async ([, query, body]) => {
    const { ada, reminders } = await newDesk(app, [{}]);
    expect((await ada.post(REMIND + query, body)).status).toBe(422);
    expect(await reminders()).toEqual([0]);
  });

  test('it needs the permissions of both the action and the list', async () => {
    const { user, ids } = await newDesk(app, [{}]);
    expect((await user('ada', ['inbox.view']).post(REMIND, { ids })).status).toBe(403);
    expect((await user('ada', ['inbox.edit']).post(REMIND, { ids })).status).toBe(403);
  });

  test('deleted rows are restored, one or all', async () => {
    const { ada, ids, reminders } = await newDesk(app, many(3));
    await ada.post('/api/inbox/bulk/delete', { all: true });
    expect(await reminders()).toHaveLength(0);
    await ada.post('/api/inbox/bulk/restore', { ids: [ids[0]] });
    expect(await reminders()).toHaveLength(1);
    const { body } = await ada.post('/api/inbox/bulk/restore', { all: true });
    expect(body).toMatchObject({ doneCount: 2, skippedCount: 0 });
    expect(await reminders()).toHaveLength(3);
  });
});

describe('as a job', () => {
  test('each row is done once, although the action changes the sort, and no later row is', async () => {
    const { ada, user, add, reminders } = await newDesk(app, [
      { subject: 'Refused' },
      ...many(520),
    ]);
    const { body: started } = await ada.post(`${REMIND}?sort=reminders`, { all: true });
    expect(started).toMatchObject({ state: 'running', totalCount: 521, doneCount: 0 });
    await add([{ subject: 'Later' }]);

    const report = await finished(ada, started.id);
    expect(report).toMatchObject({
      state: 'done',
      doneCount: 520,
      skipped: [{ label: 'Refused' }],
    });
    expect(await reminders()).toEqual([0, ...many(520, 1), 0]);

    const url = `/api/bulk-actions/${started.id}`;
    expect((await user('bob', ['inbox.*']).get(url)).status).toBe(404);
    expect((await user('bob', ['inbox.*']).post(`${url}/cancel`)).status).toBe(404);
    expect((await user('ada', []).get(url)).status).toBe(403);
    expect((await (await newDesk(app)).ada.get(url)).status).toBe(404);
  });

  test('a batch that loses its connection is done again, with no row twice', async () => {
    const { ada, ids, reminders } = await newDesk(app, many(101));
    let calls = 0;
    hooks.afterReminder = async () => {
      if (++calls === 50) await currentKnex().raw('select pg_terminate_backend(pg_backend_pid())');
    };
    const { body } = await ada.post(REMIND, { ids });
    expect(await finished(ada, body.id)).toMatchObject({ doneCount: 101, skippedCount: 0 });
    expect(await reminders()).toEqual(many(101, 1));
    expect(calls).toBeGreaterThan(101);
  });

  test('stopping it keeps what is done, and reports exactly that', async () => {
    const { ada, reminders } = await newDesk(app, many(1100));
    const { promise: begun, resolve } = Promise.withResolvers();
    hooks.afterReminder = async () => resolve();
    const { body } = await ada.post(REMIND, { all: true });
    await begun;
    const { body: report } = await ada.post(`/api/bulk-actions/${body.id}/cancel`);
    expect(report.state).toBe('cancelled');
    expect(report.doneCount).toBeGreaterThan(0);
    expect(report.doneCount).toBeLessThan(1100);
    expect((await reminders()).filter(Boolean)).toHaveLength(report.doneCount);
  });

  test('it fails if its user has lost the permission', async () => {
    const { ada } = await newDesk(app, many(101));
    grantsInJobs = ['inbox.view'];
    const { body } = await ada.post(REMIND, { all: true });
    expect(await finished(ada, body.id)).toMatchObject({ state: 'failed', doneCount: 0 });
  });
});
