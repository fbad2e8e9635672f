import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Access, endpoint, fileResponse, NotFoundError } from '@mortise/core';
import { currentDatabase, currentTenantId, currentUserId, withTenant } from '@mortise/db';
import { expect, test, vi } from 'vitest';
import { useApp } from './support.ts';

let handler = () => {};
const handle = (input) => handler(input);
const app = await useApp([
  {
    name: 'docs',
    endpoints: [
      endpoint({ route: 'GET /', public: true, produces: '*/*', handle }),
      endpoint({ route: 'GET /csv', public: true, produces: 'text/csv', handle }),
      endpoint({ route: 'POST /', anyUser: true, status: 201, produces: '*/*', handle }),
    ],
  },
]);

function get(source, options, { method = 'GET', path = '/api/docs' } = {}) {
  handler = () => fileResponse(source, options);
  return app.anonymous().request(method, path);
}

async function* failing() {
  yield 'first';
  await setImmediate();
  throw new Error('The disk is gone.');
}

test.for([
  ['text', () => 'Größe', '7'],
  ['bytes', () => Buffer.from('Größe'), '7'],
  ['a Blob', () => new Blob(['Größe']), '7'],
  ['a Node stream', () => Readable.from(['Grö', '', 'ße'])],
  ['a web stream', () => new Blob(['Größe']).stream()],
  ['a function', () => async () => 'Größe'],
])('%s is sent', async ([, create, length]) => {
  const { status, body, headers } = await get(create());
  expect(status).toBe(200);
  expect(body).toBe('Größe');
  expect(headers['content-length']).toBe(length);
  expect(headers['content-disposition']).toBeUndefined();
});

test.for([
  [{ name: 'a.pdf' }, 'application/pdf'],
  [{ name: 'a.pdf', type: 'image/png' }, 'image/png'],
  [{ name: 'a.pdf' }, 'text/csv; charset=utf-8', '/api/docs/csv'],
  [{ name: 'upload.js' }, 'application/octet-stream'],
  [{ name: 'html' }, 'application/octet-stream'],
  [{ type: 'text/plain\r\nX-Other: 1' }, 'application/octet-stream'],
])('%j has the type %s', async ([options, type, path]) => {
  expect((await get('', options, { path })).headers['content-type']).toBe(type);
});

test.for([
  ['Größe "1" 😀.txt', 'Gr__e _1_ _.txt', 'Größe "1" 😀.txt'],
  ['../a\\b\r\nSet-Cookie: c', '.._a_b__Set-Cookie_ c', '.._a_b__Set-Cookie: c'],
  ["it's 100%;\u202efdp.exe\ud800", 'it_s 100___fdp.exe_', "it's 100%;_fdp.exe\ufffd"],
  [`${'ä'.repeat(9000)}.csv`, `${'_'.repeat(125)}.csv`, `${'ä'.repeat(125)}.csv`],
])('any name makes a safe header: %#', async ([name, fallback, exact]) => {
  const { headers } = await get('', { name });
  const pattern = /^attachment; filename="(.*)"; filename\*=UTF-8''([\w.%-]*)$/;
  const [, plain, encoded] = pattern.exec(headers['content-disposition']);
  expect(plain).toBe(fallback);
  expect(decodeURIComponent(encoded)).toBe(exact);
});

test('a File brings its name and type, and is shown in a sandbox', async () => {
  const { headers } = await get(new File(['<p>'], 'a', { type: 'text/html' }), { inline: true });
  expect(headers['content-disposition']).toMatch(/^inline; filename="a"/);
  expect(headers['content-type']).toBe('text/html');
  expect(headers['content-security-policy']).toMatch(/^sandbox; default-src 'none'/);
});

test('HEAD gets the headers, opens nothing and closes what is open', async () => {
  const open = vi.fn();
  const { headers } = await get(open, { name: 'a.txt', size: 5 }, { method: 'HEAD' });
  expect(headers['content-length']).toBe('5');
  expect(headers['content-disposition']).toContain('a.txt');
  const stream = new PassThrough();
  await get(stream, {}, { method: 'HEAD' });
  await vi.waitFor(() => expect(stream.destroyed).toBe(true));
  expect(open).not.toHaveBeenCalled();
});

test('the tenant and the caller stay in scope under backpressure', async () => {
  const seen = new Set();
  async function* content() {
    for (let count = 0; count < 20; count++) {
      const { rows } = await currentDatabase().query('select 1 as one');
      const caller = app.get(Access).user.id;
      seen.add([currentTenantId(), currentUserId(), caller, rows[0].one].join());
      yield Buffer.alloc(200_000);
    }
  }
  handler = () => fileResponse(content());
  const ada = app.user({ id: 'ada', tenant: 'north' });
  expect((await ada.get('/api/docs')).body).toHaveLength(4_000_000);
  handler = () => withTenant('south', () => fileResponse(content()));
  await ada.get('/api/docs');
  expect([...seen]).toEqual(['north,ada,ada,1', 'south,ada,ada,1']);
});

test('each kind of source is closed when the client leaves', async () => {
  const closed = [];
  const node = new PassThrough().on('close', () => closed.push('node'));
  node.write('first');
  const web = new ReadableStream({
    start: (controller) => controller.enqueue('first'),
    cancel: () => closed.push('web'),
  });
  async function* endless() {
    try {
      while (true) yield Buffer.alloc(100_000);
    } finally {
      closed.push('generator');
    }
  }
  app.logs.length = 0;
  for (const source of [node, web, endless]) {
    handler = () => fileResponse(source);
    await (await fetch(`${app.url}/api/docs`)).body.cancel();
  }
  await vi.waitFor(() => expect(closed.toSorted()).toEqual(['generator', 'node', 'web']), 10_000);
  expect(app.logs.filter(({ msg }) => msg !== 'request')).toEqual([]);
});

test('a failed commit closes the source and sends an error', async () => {
  const stream = new PassThrough().end('never sent');
  handler = async () => {
    await currentDatabase().postpone('insert into mortise.missing values (1)');
    return fileResponse(stream, { name: 'a.txt' });
  };
  const { status, headers } = await app.user().post('/api/docs');
  expect(status).toBe(500);
  expect(headers['content-disposition']).toBeUndefined();
  expect(stream.destroyed).toBe(true);
});

test('a failure before the first chunk gets a status', async () => {
  const missing = await get(() => Promise.reject(new NotFoundError()), { name: 'a.txt' });
  expect(missing.status).toBe(404);
  expect(missing.headers['content-disposition']).toBeUndefined();
  handler = async () => {
    const response = fileResponse(createReadStream(`${import.meta.dirname}/missing`));
    await currentDatabase().query('select 1');
    return response;
  };
  expect((await app.anonymous().get('/api/docs')).status).toBe(500);
  expect((await get(Readable.from([{ an: 'object' }]))).status).toBe(500);
});

test.for([
  ['the source fails', failing, {}, 'The disk is gone'],
  ['it is short', () => Readable.from(['ab']), { size: 3 }, 'fewer bytes'],
  ['it is long', () => Readable.from(['a', 'b', 'c']), { size: 2 }, 'more bytes'],
])('the connection breaks if %s', async ([, source, options, cause]) => {
  app.logs.length = 0;
  await expect(get(source, options)).rejects.toThrow();
  const failures = app.logs.filter(({ msg }) => msg === 'A download failed midway');
  expect(failures).toMatchObject([{ err: { message: expect.stringContaining(cause) } }]);
});

test('over HTTP/1.0, a failure is a reset and not an end', async () => {
  const source = new PassThrough();
  source.write('first');
  handler = () => fileResponse(source);
  const socket = connect(new URL(app.url).port, '127.0.0.1');
  socket.write('GET /api/docs HTTP/1.0\r\n\r\n');
  await once(socket, 'data');
  source.destroy(new Error('The disk is gone.'));
  await expect(once(socket, 'end')).rejects.toThrow('ECONNRESET');
});

test("an event stream's headers do not wait for an event", async () => {
  handler = () => fileResponse(new PassThrough(), { type: 'text/event-stream' });
  const response = await fetch(`${app.url}/api/docs`);
  expect(response.status).toBe(200);
  await response.body.cancel();
});

test('a replay is refused, since the file was not kept', async () => {
  handler = vi.fn(() => fileResponse('once'));
  const client = app.user().with({ 'Idempotency-Key': 'k' });
  expect(await client.post('/api/docs')).toMatchObject({ status: 201, body: 'once' });
  const replay = await client.post('/api/docs');
  expect(replay).toMatchObject({ status: 409, body: { code: 'idempotent_file_not_kept' } });
  expect(handler).toHaveBeenCalledOnce();
});

test('bad arguments are named', () => {
  expect(() => fileResponse({ rows: [] })).toThrow('text, bytes, a Blob');
  expect(() => fileResponse('', { size: -1 })).toThrow('whole number');
});
