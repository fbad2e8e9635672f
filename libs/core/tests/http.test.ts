import { once } from 'node:events';
import { connect } from 'node:net';
import {
  action,
  ConflictError,
  endpoint,
  ForbiddenError,
  InvalidError,
  localPath,
  NotFoundError,
} from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { currentKnex, currentTenantId } from '@mortise/db';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { useApp } from './support.ts';

const Echo = z.object({
  name: field.string(10),
  count: z.int().optional(),
  tags: z.array(z.string()).optional(),
});
const errors = {
  missing: new NotFoundError(),
  taken: new ConflictError(),
  denied: new ForbiddenError(),
  wrong: new InvalidError(),
  bug: new Error('a secret'),
};
const endpoints = [
  endpoint({
    route: 'POST /echo',
    body: Echo,
    returns: Echo,
    handle: ({ body }) => ({ ...body, secret: 'undeclared' }),
  }),
  endpoint({
    route: 'GET /echo/:id',
    params: z.object({ id: z.int() }),
    query: Echo,
    returns: z.unknown(),
    handle: ({ params, query }) => ({ ...params, ...query }),
  }),
  endpoint({ route: 'GET /echo/fixed', returns: z.string(), handle: () => 'fixed' }),
  endpoint({
    route: 'GET /fail/:kind',
    handle: ({ params }) => Promise.reject(errors[params.kind] ?? errors.missing),
  }),
  endpoint({
    route: 'GET /where',
    public: true,
    returns: z.unknown(),
    handle: ({ ctx }) => ({ ip: ctx.ip }),
  }),
  endpoint({
    route: 'POST /upload',
    body: z.object({ files: z.array(z.file()) }),
    bodyLimit: 2000,
    returns: z.unknown(),
    handle: ({ body }) => ({
      tenant: currentTenantId(),
      sizes: body.files.map((file) => file.size),
    }),
  }),
  action({ route: 'POST /form', body: Echo, handle() {} }),
  endpoint({
    route: 'POST /late-failure',
    returns: z.string(),
    handle: async ({ ctx }) => {
      await currentKnex().raw(
        'create table mortise.late (n int unique deferrable initially deferred)',
      );
      await currentKnex().raw('insert into mortise.late values (1), (1)');
      ctx.cookies.set('promised', 'yes');
      return 'saved';
    },
  }),
];
const app = await useApp([{ name: 'web', endpoints }]);
const user = app.user({ tenant: 'acme' });
const send = (bytes, type = 'application/json') =>
  user.request('POST', '/api/web/echo', Buffer.from(bytes), { 'content-type': type });

test('only declared fields come in and go out', async () => {
  expect((await user.post('/api/web/echo', { name: ' Ada ', extra: 1 })).body).toEqual({
    name: 'Ada',
  });
});

test('params and queries get their types, and a fixed path wins over a parameter', async () => {
  expect((await user.get('/api/web/echo/7?name=a&count=2&tags[]=x')).body).toEqual({
    id: 7,
    name: 'a',
    count: 2,
    tags: ['x'],
  });
  expect((await user.get('/api/web/echo/fixed')).body).toBe('fixed');
});

test("a validation error is problem details, by field and in the caller's language", async () => {
  expect(
    await user.with({ 'Accept-Language': 'fr, de-AT;q=0.8' }).post('/api/web/echo', { count: 1.5 }),
  ).toMatchObject({
    status: 422,
    headers: { 'content-type': 'application/problem+json' },
    body: {
      status: 422,
      code: 'invalid',
      errors: {
        name: ['Dieses Feld ist erforderlich.'],
        count: ['Geben Sie eine ganze Zahl ein.'],
      },
    },
  });
});

test.each([
  ['missing', 404, 'not_found'],
  ['taken', 409, 'conflict'],
  ['denied', 403, 'forbidden'],
  ['wrong', 422, 'invalid'],
  ['bug', 500, 'internal'],
])('the error "%s" becomes %i', async (kind, status, code) => {
  const response = await user.get(`/api/web/fail/${kind}`);
  expect(response).toMatchObject({
    status,
    body: { code, requestId: response.headers['x-request-id'] },
  });
  expect(JSON.stringify(response.body)).not.toContain('secret');
  expect(
    app.logs.some(
      (line) => line.requestId === response.body.requestId && line.err?.message === 'a secret',
    ),
  ).toBe(kind === 'bug');
});

test('a failed commit is an error, without the cookie that the handler set', async () => {
  const response = await user.post('/api/web/late-failure');
  expect(response.status).toBe(409);
  expect(String(response.headers['set-cookie'])).not.toContain('promised');
});

test('a write needs the CSRF token once it has cookies, and never comes from another site', async () => {
  await user.get('/api/web/where');
  for (const headers of [
    { 'x-xsrf-token': '' },
    { 'x-xsrf-token': 'wrong' },
    { origin: 'https://elsewhere.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
  ]) {
    expect((await user.with(headers).post('/api/web/echo', { name: 'a' })).body.code).toBe('csrf');
  }
  expect((await user.with({ origin: app.url }).post('/api/web/echo', { name: 'a' })).status).toBe(
    200,
  );
});

test('bodies are read as editors and shells encode them', async () => {
  const json = '{"name":\r\n"Jörg"}';
  for (const response of [
    await send(`\uFEFF${json}`),
    await send(Buffer.from(`\uFEFF${json}`, 'utf16le')),
    await send(Buffer.from(json, 'latin1'), 'application/json; charset=ISO-8859-1'),
    await send('name=J%C3%B6rg', 'application/x-www-form-urlencoded'),
  ]) {
    expect(response.body).toEqual({ name: 'Jörg' });
  }
  expect((await send(Buffer.from(json, 'latin1'))).body.detail).toContain(
    'Line 2 is not valid UTF-8',
  );
});

test('bodies past a limit are rejected with their cause', async () => {
  expect((await send(`"${'x'.repeat(1024 * 1024)}"`)).body.code).toBe('too_large');
  expect((await send('['.repeat(50_000) + ']'.repeat(50_000))).body.code).toBe('too_deep');
  expect((await send('<a/>', 'text/xml')).status).toBe(415);
  expect(await user.put('/api/web/echo')).toMatchObject({
    status: 405,
    headers: { allow: 'POST' },
  });
});

test('the tenant is still in scope after an upload, which has its own limit', async () => {
  const upload = (...sizes) => {
    const form = new FormData();
    for (const [index, size] of sizes.entries())
      form.append(`files[${index}]`, new File(['x'.repeat(size)], 'a.txt'));
    return user.post('/api/web/upload', form);
  };
  expect((await upload(3, 0)).body).toEqual({ tenant: 'acme', sizes: [3, 0] });
  expect((await upload(3000)).status).toBe(413);
});

test('forwarded headers count only behind a trusted proxy', async () => {
  const forwarded = () =>
    app
      .anonymous()
      .with({ 'X-Forwarded-For': '192.0.2.1, 192.0.2.2', 'X-Forwarded-Proto': 'https' })
      .get('/api/web/where');
  const direct = await forwarded();
  expect(direct.body.ip).toBe('127.0.0.1');
  expect(direct.headers).not.toHaveProperty('strict-transport-security');
  const port = new URL(app.url).port;
  await app.restart({ MORTISE_TRUSTED_PROXIES: '1', PORT: port });
  await app
    .anonymous()
    .get('/health/live')
    .catch(() => {});
  expect(await forwarded()).toMatchObject({
    body: { ip: '192.0.2.2' },
    headers: { 'set-cookie': [expect.stringContaining('secure')] },
  });
});

test('no request, however malformed, gives a 500', async () => {
  const persona = app.user();
  const junk = fc.oneof(
    fc.string({ unit: 'grapheme-ascii', maxLength: 20 }),
    fc.constantFrom('%', '%00', '%E0%A4%A', '__proto__', 'a[b][c]=1', '[', '"', 'true', '\\'),
  );
  const names = [
    'accept',
    'accept-language',
    'accept-encoding',
    'cookie',
    'host',
    'origin',
    'referer',
    'x-inertia',
    'x-inertia-version',
    'x-inertia-error-bag',
    'precognition',
    'x-request-id',
    'x-forwarded-host',
  ];
  const request = fc.record({
    method: fc.constantFrom('GET', 'POST', 'HEAD', 'OPTIONS', 'DELETE'),
    path: fc.constantFrom(
      '/',
      '//',
      '/api/web/echo',
      '/api/web/echo/',
      '/api/web/echo/1?',
      '/web/form',
      '/web/form?',
      '/_content/',
      '/api/web/upload',
    ),
    suffix: fc.oneof(
      fc.constant(''),
      junk.map((text) => text.replaceAll(' ', '+')),
    ),
    type: fc.constantFrom(
      'application/json',
      'application/json; charset=nope',
      'multipart/form-data',
      'multipart/form-data; boundary=x',
      'application/x-www-form-urlencoded',
      ';',
    ),
    headers: fc.dictionary(fc.constantFrom(...names), junk, { maxKeys: 3 }),
    body: fc.oneof(
      fc.uint8Array(),
      fc.json().map(Buffer.from),
      fc.constant(
        Buffer.from('--x\r\nContent-Disposition: form-data; name="files"; filename="a"\r\n\r\ncut'),
      ),
    ),
  });
  const property = fc.asyncProperty(
    request,
    async ({ method, path, suffix, type, headers, body }) => {
      const { status } = await persona.request(method, path + suffix, body, {
        'content-type': type,
        ...headers,
      });
      // No pages are built here, and 503 says so.
      expect(status < 500 || status === 503).toBe(true);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 600 });

  for (const line of [
    'GET http://[ HTTP/1.1',
    'OPTIONS * HTTP/1.1',
    'GET /\u00ff\u00fe HTTP/1.1',
  ]) {
    const socket = connect(new URL(app.url).port, '127.0.0.1');
    socket.write(`${line}\r\nHost: x\r\n\r\n`, 'latin1');
    expect(String((await once(socket, 'data'))[0])).toMatch(/^HTTP\/1.1 4/);
    socket.destroy();
  }
});

test.each([
  '//elsewhere.example',
  '/\\elsewhere.example',
  '/\t/elsewhere.example',
  '/.//elsewhere.example',
  'https://elsewhere.example',
  'javascript:1',
])('the return URL %j does not lead off the site', (url) => expect(localPath(url)).toBe('/'));
