import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  action,
  Caches,
  Events,
  endpoint,
  fileResponse,
  Logger,
  prop,
  subscribe,
  view,
} from '@mortise/core';
import { defineEvent } from '@mortise/core/contracts';
import { afterCommit, currentDatabase, independently } from '@mortise/db';
import { cancellably } from '@mortise/db/tooling';
import { behindPgBouncer, hasPgBouncer } from '@mortise/testing/pgbouncer';
import pg from 'pg';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { useApp } from './support.ts';

const Rang = defineEvent('door.rang', z.object({}));
const Knocked = defineEvent('door.knocked', z.object({}));
const query = (text, values) => currentDatabase().query(text, values);
const note = (text) => query('insert into mortise.note values ($1)', [text]);
/** A read that waits while the test holds the gate. */
const slowRead = () => query('select count(*) from mortise.gate');

let handler = () => {};
let subscriber = () => {};
const common = { public: true, uses: { events: Events }, handle: (input) => handler(input) };
const door = {
  name: 'door',
  endpoints: [
    endpoint({ ...common, route: 'GET /' }),
    endpoint({ ...common, route: 'POST /', body: z.object({}) }),
    endpoint({ ...common, route: 'GET /own', uses: { signal: Logger } }),
    action({ ...common, route: 'GET /confirm' }),
    view({
      ...common,
      route: 'GET /',
      page: 'door/index',
      props: { late: prop(z.unknown()).deferred({ rescue: true }) },
    }),
  ],
  subscribers: [
    subscribe(Rang, {}, (_payload, _services, context) => subscriber(context)),
    subscribe(Knocked, {}, (_payload, _services, context) => subscriber(context), {
      durable: 'door.answer',
      timeoutSeconds: 0.05,
    }),
  ],
};
const app = await useApp([door]);
const [keeper, watcher] = [0, 1].map(() => new pg.Client(app.database.superuserUrl));
await Promise.all([keeper.connect(), watcher.connect()]);
await app.run(async () => {
  await query('create table mortise.gate (id int)');
  await query('create table mortise.note (text text)');
});
afterAll(() => Promise.all([keeper.end(), watcher.end()]));

const openGate = () => keeper.query('rollback');
const notes = async () => (await watcher.query('select text from mortise.note')).rows;
const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const untilWaiting = (count) =>
  until(async () => {
    const { rowCount } = await watcher.query(
      `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
    );
    expect(rowCount).toBe(count);
  });
const loggedStatus = (id) =>
  until(() => {
    const line = app.logs.find(({ msg, requestId }) => msg === 'request' && requestId === id);
    expect(line).toBeDefined();
    return line.status;
  });

/** Sends a request, and returns a function that drops its connection. */
function send(id, path, { method, body, headers } = {}) {
  const allHeaders = { 'X-Request-Id': id, 'Content-Type': 'application/json', ...headers };
  const outgoing = request(app.url + path, { method, headers: allHeaders, agent: false });
  outgoing.on('error', () => {}).end(body);
  return () => outgoing.destroy();
}

/** Leaves a waiting request, and then a plain read, whose end shows that the first had its chance. */
async function leaveAndOutlast(leave) {
  await untilWaiting(1);
  handler = slowRead;
  const leaveControl = send('control', '/api/door');
  await untilWaiting(2);
  leave();
  leaveControl();
  await loggedStatus('control');
  await openGate();
}

beforeEach(async () => {
  await keeper.query('truncate mortise.note');
  await keeper.query('begin; lock mortise.gate');
  app.logs.length = 0;
  return async () => {
    await openGate();
    expect(app.logs.filter(({ level }) => level >= 40 || /warn|error/.test(level))).toEqual([]);
  };
});

const partial = {
  'X-Inertia': 'true',
  'X-Inertia-Partial-Component': 'door/index',
  'X-Inertia-Partial-Data': 'late',
};

test.for([
  ['an endpoint', '/api/door', slowRead],
  ['a subscriber', '/api/door', ({ events }) => events.publish(Rang, {})],
  ['a search', '/api/door', () => cancellably(slowRead, new AbortController().signal)],
  ['a prop that is rescued', '/door', () => ({ late: slowRead }), partial],
  ["a file's first chunk", '/api/door', () => fileResponse(() => slowRead().then(() => ''))],
  [
    'a stream that has begun',
    '/api/door',
    () =>
      fileResponse(async function* () {
        yield 'first';
        await slowRead();
      }),
  ],
])('the read of %s is cancelled when the client leaves', async ([, path, handle, headers]) => {
  handler = handle;
  subscriber = slowRead;
  const leave = send('read', path, { headers });
  await untilWaiting(1);
  leave();
  await untilWaiting(0);
  expect([200, 499]).toContain(await loggedStatus('read'));
});

const post = { method: 'POST', body: '{}' };
const readThenWrite = () => slowRead().then(() => note('saved'));

test.for([
  ['a POST', '/api/door', readThenWrite, post],
  ['an action that is a GET', '/door/confirm', readThenWrite],
  ['a GET that has written', '/api/door', () => note('saved').then(slowRead)],
  [
    'a GET that writes beside its read',
    '/api/door',
    () => Promise.all([slowRead(), note('saved')]),
  ],
  [
    'a GET that has written independently',
    '/api/door',
    () => independently(() => query('delete from mortise.note')).then(readThenWrite),
  ],
  [
    'a GET with work after its commit',
    '/api/door',
    () => afterCommit(() => note('saved')).then(slowRead),
  ],
  ["a POST's subscriber", '/api/door', ({ events }) => events.publish(Rang, {}), post],
])('%s is completed though the client leaves', async ([, path, handle, options]) => {
  handler = handle;
  subscriber = async ({ signal }) => {
    await readThenWrite();
    signal.throwIfAborted();
  };
  await leaveAndOutlast(send('write', path, options));
  expect(await loggedStatus('write')).toBeLessThan(400);
  expect(await notes()).toEqual([{ text: 'saved' }]);
});

test('a cache load outlives the request that began it', async () => {
  const cache = app.get(Caches).create('door.slow', () => slowRead().then(() => 'loaded'));
  const { promise: loading, resolve } = Promise.withResolvers();
  handler = () => {
    resolve(cache.get('key'));
    return loading;
  };
  await leaveAndOutlast(send('first', '/api/door'));
  expect(await loading).toBe('loaded');
});

test('a handler that passes its signal on is rolled back as a whole', async () => {
  const { promise: began, resolve } = Promise.withResolvers();
  handler = async ({ signal }) => {
    await note('undone');
    resolve(signal);
    await sleep(60_000, undefined, { signal });
  };
  const leave = send('wait', '/api/door', post);
  expect((await began).aborted).toBe(false);
  leave();
  expect(await loggedStatus('wait')).toBe(499);
  expect(await notes()).toEqual([]);
});

test('the signal stays quiet after a complete response, and gives way to a service', async () => {
  const seen = {};
  handler = ({ signal, ctx }) => {
    Object.assign(seen, { signal, closed: once(ctx.res, 'close') });
  };
  await app.anonymous().post('/api/door', {});
  await seen.closed;
  expect(seen.signal.aborted).toBe(false);
  await app.anonymous().get('/api/door/own');
  expect(seen.signal).toBe(app.get(Logger));
});

test("a read's subscriber learns that the client has gone", async () => {
  const { promise: began, resolve } = Promise.withResolvers();
  handler = ({ events }) => events.publish(Rang, {});
  subscriber = ({ signal }) => {
    resolve();
    return sleep(60_000, undefined, { signal });
  };
  const leave = send('subscribed', '/api/door');
  await began;
  leave();
  expect(await loggedStatus('subscribed')).toBe(499);
});

test("a durable subscriber gets its job's signal", async () => {
  const { promise: given, resolve } = Promise.withResolvers();
  subscriber = ({ signal }) => {
    resolve(signal);
    return once(signal, 'abort');
  };
  await app.run(() => app.get(Events).publish(Knocked, {}));
  expect((await given).reason.name).toBe('TimeoutError');
  app.logs.length = 0;
});

test.runIf(hasPgBouncer())('behind PgBouncer, only the read that was left ends', async () => {
  await app.restart({ DATABASE_URL: await behindPgBouncer(app.database.url, 4) });
  handler = slowRead;
  const leave = send('left', '/api/door');
  send('stays', '/api/door');
  await untilWaiting(2);
  leave();
  expect(await loggedStatus('left')).toBe(499);
  await untilWaiting(1);
  await openGate();
  expect(await loggedStatus('stays')).toBe(204);
  await app.restart();
});
