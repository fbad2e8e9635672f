import { PassThrough } from 'node:stream';
import { action, Config, CorsOrigins, endpoint, provide, redirect, using } from '@mortise/core';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { boot, bootError } from './support.ts';

const streams = [];
const site = {
  name: 'site',
  endpoints: [
    endpoint({ route: 'GET /ip', public: true, returns: z.string(), handle: ({ ctx }) => ctx.ip }),
    endpoint({ route: 'POST /notes', public: true, handle: () => {} }),
    endpoint({ route: 'GET /secret', handle: () => {} }),
    endpoint({
      route: 'GET /events',
      public: true,
      produces: 'text/event-stream',
      handle: ({ ctx }) => {
        ctx.body = new PassThrough();
        streams.push(ctx.body);
      },
    }),
    endpoint({
      route: 'GET /table',
      public: true,
      produces: 'text/csv',
      handle: ({ ctx }) => {
        ctx.body = '<a>,b';
      },
    }),
    action({
      route: 'POST /save',
      public: true,
      body: z.object({ name: z.string() }),
      handle: () => redirect('/site/done'),
    }),
  ],
};

test('an idle connection outlasts a load balancer, for as long as the setting says', async () => {
  const keepAlive = async (environment) => {
    const { url } = await boot([site], { environment });
    return (await fetch(`${url}/health/live`)).headers.get('Keep-Alive');
  };
  expect(await keepAlive({})).toBe('timeout=75');
  expect(await keepAlive({ MORTISE_KEEP_ALIVE_SECONDS: '620' })).toBe('timeout=620');
});

test("a port in X-Forwarded-For is no part of the client's IP address", async () => {
  const app = await boot([site], { environment: { MORTISE_TRUSTED_PROXIES: '1' } });
  for (const [forwarded, ip] of [
    ['192.0.2.1:50123', '192.0.2.1'],
    ['198.51.100.9, 192.0.2.1:1', '192.0.2.1'],
    ['[2001:db8::1]:443', '2001:db8::1'],
    ['[2001:db8::1]', '2001:db8::1'],
    ['2001:db8::1:443', '2001:db8::1:443'],
  ]) {
    expect(
      (await app.anonymous().with({ 'X-Forwarded-For': forwarded }).get('/api/site/ip')).body,
    ).toBe(ip);
  }
});

test('a response has the type that its endpoint produces', async () => {
  const app = await boot([site]);
  expect((await app.anonymous().get('/api/site/table')).headers['content-type']).toBe(
    'text/csv; charset=utf-8',
  );
});

test('an event stream begins before its first event, and ends cleanly at shutdown', async () => {
  const app = await boot([site]);
  const response = await fetch(`${app.url}/api/site/events`);
  expect(response.headers.get('Content-Type')).toMatch(/^text\/event-stream/);
  expect(response.headers.get('X-Accel-Buffering')).toBe('no');
  streams.at(-1).write('data: first\n\n');
  const [text] = await Promise.all([response.text(), app.stop()]);
  // One that was cut at the end of the drain would reject.
  expect(text).toBe('data: first\n\n');
  expect(streams.at(-1).destroyed).toBe(true);
});

describe('below the path of the public URL', () => {
  const PUBLIC_URL = 'https://example.com/shop';
  const form = {
    'X-Inertia': 'true',
    Origin: 'https://example.com',
    Referer: `${PUBLIC_URL}/site/form?a=1`,
  };

  test.each([
    ['passes the path on', '/shop'],
    ['strips it', ''],
  ])('a proxy that rewrites Host and %s gets links and redirects with it', async (_, prefix) => {
    const app = await boot([site], { environment: { MORTISE_PUBLIC_URL: `${PUBLIC_URL}/` } });
    expect(app.get(Config).publicUrl).toBe(PUBLIC_URL);
    const submit = (body) => app.anonymous().with(form).post(`${prefix}/site/save`, body);
    expect((await submit({ name: 'x' })).headers.location).toBe('/shop/site/done');
    const { headers } = await submit({});
    expect(headers.location).toBe('/shop/site/form?a=1');
    expect(headers['set-cookie']).toContainEqual(
      expect.stringMatching(/^mortise_flash.*path=\/shop/),
    );
    expect((await app.anonymous().get(`${prefix}/health/live`)).status).toBe(200);
  });

  test("a path that is also the start of the app's own is taken off once", async () => {
    const app = await boot([site], {
      environment: { MORTISE_PUBLIC_URL: 'https://example.com/api' },
    });
    for (const path of ['/api/api/site/ip', '/api/site/ip']) {
      expect((await app.anonymous().get(path)).status, path).toBe(200);
    }
    const stripped = app.anonymous().with({ 'X-Forwarded-Prefix': '/api' });
    expect((await stripped.get('/api/api/site/ip')).status).toBe(404);
  });

  test('a URL with a query or an odd path stops the boot', async () => {
    for (const url of ['https://example.com/?a=1', 'https://example.com/a"b']) {
      expect(await bootError([], { MORTISE_PUBLIC_URL: url })).toContain('MORTISE_PUBLIC_URL');
    }
  });
});

describe('another origin', () => {
  const registered = provide(CorsOrigins, {}, () => ({
    allows: (origin) => origin === 'https://registered.example',
  }));
  const open = () =>
    boot([{ ...site, provides: [registered] }], {
      environment: { MORTISE_CORS_ORIGINS: 'https://one.example, HTTPS://Two.example:443/' },
    });
  const from = (app, origin) =>
    app.anonymous().with({ Origin: origin, 'Sec-Fetch-Site': 'cross-site' });
  const preflight = (client, path) =>
    client.request('OPTIONS', path, undefined, {
      'Access-Control-Request-Method': 'POST',
      'Access-Control-Request-Headers': 'authorization, x-tenant',
    });

  test('that is configured or registered may call the API, and read its errors', async () => {
    const app = await open();
    for (const origin of [
      'https://one.example',
      'https://two.example',
      'https://registered.example',
    ]) {
      const allowed = { 'access-control-allow-origin': origin };
      expect(await preflight(from(app, origin), '/api/site/notes')).toMatchObject({
        status: 204,
        headers: { ...allowed, 'access-control-allow-headers': 'authorization, x-tenant' },
      });
      expect(await from(app, origin).post('/api/site/notes')).toMatchObject({
        status: 204,
        headers: allowed,
      });
      expect(await from(app, origin).get('/api/site/secret')).toMatchObject({
        status: 401,
        headers: allowed,
      });
    }
  });

  test('gets neither pages nor a session, and any other gets nothing', async () => {
    const app = await open();
    const allowed = from(app, 'https://one.example');
    expect((await preflight(allowed, '/site/save')).status).toBe(405);
    const withCookies = await allowed
      .with({ Cookie: 'XSRF-TOKEN=a', 'X-XSRF-TOKEN': 'a' })
      .post('/api/site/notes');
    expect(withCookies.status).toBe(403);
    expect(withCookies.headers).not.toHaveProperty('access-control-allow-credentials');
    const other = await preflight(from(app, 'https://other.example'), '/api/site/notes');
    expect(other.headers).not.toHaveProperty('access-control-allow-origin');
    expect(await bootError([], { MORTISE_CORS_ORIGINS: '*' })).toContain('MORTISE_CORS_ORIGINS');
  });
});

test('an optional health check that fails is reported, and the host stays ready', async () => {
  const state = { store: true };
  const app = await boot([
    {
      name: 'site',
      healthChecks: { store: using({}, () => state.store) },
      optionalHealthChecks: { mail: using({}, () => false) },
    },
  ]);
  const ready = () => app.anonymous().get('/health/ready');
  expect(await ready()).toMatchObject({ status: 200, body: { status: 'degraded' } });
  expect((await ready()).body.checks).toContainEqual({
    module: 'site',
    name: 'mail',
    healthy: false,
    optional: true,
  });
  state.store = false;
  expect(await ready()).toMatchObject({ status: 503, body: { status: 'failing' } });
});

test('an https public URL without a trusted proxy gets a warning at boot', async () => {
  const isWarned = async (environment) => {
    const app = await boot([site], { environment });
    return JSON.stringify(app.logs).includes('Set MORTISE_TRUSTED_PROXIES');
  };
  const MORTISE_PUBLIC_URL = 'https://example.com';
  expect(await isWarned({ MORTISE_PUBLIC_URL })).toBe(true);
  expect(await isWarned({ MORTISE_PUBLIC_URL, MORTISE_TRUSTED_PROXIES: '1' })).toBe(false);
});

test('the error for a value in quotes names the quotes', async () => {
  const DATABASE_URL = '"postgres://127.0.0.1:1/none"';
  expect(await bootError([], { DATABASE_URL })).toContain('Remove the quotes around its value.');
});
