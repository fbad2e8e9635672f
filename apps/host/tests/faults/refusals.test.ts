import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createTestDatabase } from '@mortise/testing/database';
import { ADMIN, TestHost } from '@mortise/testing/host';
import { afterAll, expect, test, vi } from 'vitest';

const MIB = 1024 * 1024;
const database = await createTestDatabase();
// A host that outgrows its heap dies, which the end of each test would notice.
const host = new TestHost(
  ['--max-old-space-size=192', join(import.meta.dirname, '../../src/main.ts')],
  {
    DATABASE_URL: database.url,
    MORTISE_SETTING_FILE_STORAGE_MAX_MEGABYTES: '1',
  },
);
await host.start();
afterAll(() => host.remove().then(database.drop));

const signIn = () =>
  fetch(`${host.url}/api/auth/login`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(ADMIN),
  });
const cookie = (await signIn()).headers
  .getSetCookie()
  .map((each) => each.split(';')[0])
  .join('; ');
const session = `Cookie: ${cookie}\r\nX-XSRF-TOKEN: ${/XSRF-TOKEN=([^;]+)/.exec(cookie)[1]}\r\n`;

const post = (path, type, length, more = '') =>
  `POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\n${more}${length ? `Content-Length: ${length}` : 'Transfer-Encoding: chunked'}\r\n\r\n`;
const PUBLIC_PATH = '/api/auth/confirm';
const JSON_TYPE = 'application/json';
const MULTIPART = 'multipart/form-data; boundary=x';

/** A client that sends this much, and then nothing more. */
function send(...parts) {
  const socket = connect(Number(new URL(host.url).port), '127.0.0.1').on('error', () => {});
  for (const part of parts) socket.write(part);
  const client = { socket, closed: new Promise((resolve) => socket.once('close', resolve)) };
  client.responded = once(socket, 'data').then(
    ([head]) => {
      client.status = Number(String(head).split(' ')[1]);
      return client.status;
    },
    () => {},
  );
  return client;
}

// They wait for their timeouts while the other tests run.
const slow = {
  headers: send('GET /api/orders HTTP/1.1\r\nHost: local'),
  body: send(post(PUBLIC_PATH, JSON_TYPE, 100), '{'),
};

test.each([
  ['a body that is announced as too large', 413, [post(PUBLIC_PATH, JSON_TYPE, 1e10)]],
  [
    'a body that turns out too large',
    413,
    [post(PUBLIC_PATH, JSON_TYPE), 'ffffffff\r\n', Buffer.alloc(2 * MIB)],
  ],
  ['an anonymous upload', 401, [post('/api/files', MULTIPART, 1e10)]],
  [
    'a huge upload',
    413,
    [
      post('/api/files', MULTIPART, 1e10, session),
      '--x\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n',
      Buffer.alloc(2 * MIB),
    ],
  ],
  ['endless headers', 431, [`GET / HTTP/1.1\r\nPadding: ${'x'.repeat(MIB / 16)}`]],
])('%s is refused before its end, and its connection is closed', async (_, status, parts) => {
  const clients = Array.from({ length: 10 }, () => send(...parts));
  expect(await Promise.all(clients.map(({ responded }) => responded))).toEqual(
    Array(10).fill(status),
  );
  await Promise.all(clients.map(({ closed }) => closed));
  expect((await signIn()).status).toBe(200);
});

test.each([
  [JSON_TYPE, '['.repeat(MIB / 2) + ']'.repeat(MIB / 2)],
  [JSON_TYPE, `${'{"a":'.repeat(MIB / 8)}1${'}'.repeat(MIB / 8)}`],
  ['application/x-www-form-urlencoded', `a${'[a]'.repeat(MIB / 4)}=1`],
  ['application/x-www-form-urlencoded', 'a=1&'.repeat(MIB / 4)],
])('deep and wide bodies of %s are refused, many at once', async (type, body) => {
  const clients = Array.from({ length: 20 }, () =>
    send(post(PUBLIC_PATH, type, body.length), body),
  );
  expect(await Promise.all(clients.map(({ responded }) => responded))).toEqual(Array(20).fill(400));
  for (const { socket } of clients) socket.destroy();
  expect((await signIn()).status).toBe(200);
});

test('large bodies that never end share one budget, and a small one still gets through', async () => {
  const most = Buffer.alloc(9 * MIB);
  const clients = Array.from({ length: 30 }, () =>
    send(post(PUBLIC_PATH, MULTIPART, 10 * MIB), most),
  );
  // Seven bodies fit into the budget.
  await vi.waitUntil(() => clients.filter(({ status }) => status === 503).length >= 23, 60_000);
  expect((await signIn()).status).toBe(200);
  for (const { socket } of clients) socket.destroy();
  await vi.waitFor(async () => {
    const whole = send(post(PUBLIC_PATH, MULTIPART, most.length), most);
    expect(await whole.responded.finally(() => whole.socket.destroy())).toBe(400);
  }, 60_000);
});

test('a client that stalls in its headers or its body gets a 408, and is disconnected', async () => {
  await Promise.all([slow.headers.closed, slow.body.closed]);
  expect(slow.headers.status).toBe(408);
  expect(slow.body.status).toBe(408);
});
