import { action, back, prop, redirect, view } from '@mortise/core';
import { cursorPaged } from '@mortise/core/contracts';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { useApp } from './support.ts';

const expensive = vi.fn(() => 1);
const saved = vi.fn(() => back({ success: 'core.ui.copied' }));
const endpoints = [
  view({
    route: 'GET /',
    page: 'site/home',
    props: {
      user: z.object({ name: z.string() }),
      late: prop(z.int()).deferred(),
      rare: prop(z.int()).optional(),
      list: prop(z.int()).once({ seconds: 60 }),
      feed: prop(cursorPaged(z.int())).scroll({ pageName: 'cursor' }),
    },
    handle: () => ({
      user: { name: 'Ada', hash: 'secret' },
      undeclared: 'secret',
      late: expensive,
      rare: expensive,
      list: 2,
      feed: { items: [], nextCursor: 'next' },
    }),
  }),
  action({ route: 'PUT /', body: z.object({ a: z.string(), b: z.string() }), handle: saved }),
  action({
    route: 'POST /refuse',
    handle: () => back({ errors: { a: 'No.' }, flash: { left: 2 } }),
  }),
  action({
    route: 'POST /first',
    handle: () => redirect('/site/second', { success: 'core.ui.copied', flash: { first: 1 } }),
  }),
  action({
    route: 'GET /second',
    handle: () => redirect('/site', { success: 'core.ui.yes', flash: { second: 2 } }),
  }),
  action({ route: 'POST /away', handle: () => redirect('https://example.com/ü') }),
];
const app = await useApp([{ name: 'site', endpoints }]);
const inertia = (client, headers = {}) => client.with({ 'X-Inertia': 'true', ...headers });

test('a visit gets declared props only, and computes no others', async () => {
  const { headers, body } = await inertia(app.user()).get('/site');
  expect(headers).toMatchObject({
    'x-inertia': 'true',
    vary: expect.stringContaining('X-Inertia'),
  });
  expect(body).toMatchObject({
    props: { user: { name: 'Ada' }, errors: {} },
    deferredProps: { default: ['late'] },
    scrollProps: { feed: { nextPage: 'next' } },
  });
  expect(JSON.stringify(body)).not.toContain('secret');
  expect(expensive).not.toHaveBeenCalled();
});

test('partial headers for another component are ignored', async () => {
  const { body } = await inertia(app.user(), {
    'X-Inertia-Partial-Component': 'site/other',
    'X-Inertia-Partial-Data': 'rare',
  }).get('/site');
  expect(body.props.user.name).toBe('Ada');
  expect(body.props).not.toHaveProperty('rare');
});

test('once-props are skipped for the same user, and sent again for another', async () => {
  const client = app.user();
  const { onceProps } = (await inertia(client).get('/site')).body;
  const held = { 'X-Inertia-Except-Once-Props': Object.keys(onceProps).join() };
  expect(Object.keys((await inertia(client, held).get('/site')).body.props)).toEqual([
    'user',
    'feed',
    'layout',
    'errors',
  ]);
  expect((await inertia(app.user(), held).get('/site')).body.props).toMatchObject({
    list: 2,
    shell: {},
  });
  expect(Object.values(onceProps)[0].expiresAt).toBeGreaterThan(Date.now());
});

test('a flash outlasts a prefetch and a stale version, and then shows once', async () => {
  const client = app.user();
  expect((await inertia(client).put('/site', { a: '', b: '' })).status).toBe(303);
  expect((await inertia(client, { Purpose: 'prefetch' }).get('/site')).body.flash).toBeUndefined();
  const stale = await inertia(client, { 'X-Inertia-Version': 'old' }).get('/site?a=1');
  expect(stale.status).toBe(409);
  expect(stale.headers['x-inertia-location']).toBe('/site?a=1');
  expect(stale.headers).not.toHaveProperty('x-inertia');
  expect((await client.page('/site')).flash).toEqual({
    toast: { kind: 'success', message: 'Copied.' },
  });
  expect((await client.page('/site')).flash).toBeUndefined();
});

test('a flash arrives beside errors', async () => {
  const client = app.user();
  await client.page('/site');
  expect(await client.submit('POST', '/site/refuse')).toMatchObject({
    flash: { left: 2 },
    props: { errors: { a: 'No.' } },
  });
});

test('two redirects in a row deliver both flashes', async () => {
  expect((await app.user().submit('POST', '/site/first')).flash).toEqual({
    first: 1,
    second: 2,
    earlierToasts: [{ kind: 'success', message: 'Copied.' }],
    toast: { kind: 'success', message: 'Yes' },
  });
});

test("a flash waits for its own tab, also for that tab's reload after a deploy", async () => {
  const browser = app.user();
  const tab = inertia(browser, { 'X-Tab-Id': '1' });
  await tab.put('/site', { a: '', b: '' });
  expect((await browser.with({ 'X-Tab-Id': '2' }).page('/site')).flash).toBeUndefined();
  expect((await browser.page('/site')).flash).toBeUndefined();
  await tab.with({ 'X-Inertia-Version': 'old' }).get('/site');
  expect((await browser.page('/site')).flash).toMatchObject({ toast: { message: 'Copied.' } });
  expect((await tab.page('/site')).flash).toBeUndefined();
});

test('a rejected form redirects back with its errors', async () => {
  const client = app.user();
  await client.page('/site?from=here');
  expect(await client.submit('PUT', '/site', { a: '' })).toMatchObject({
    url: '/site?from=here',
    props: { errors: { b: 'This field is required.' } },
  });
});

test('an anonymous user is sent to sign in, and another site gets a location visit', async () => {
  expect(
    (await app.anonymous().with({ accept: 'text/html' }).get('/site?a=1')).headers.location,
  ).toBe('/account/login?returnTo=%2Fsite%3Fa%3D1');
  expect(await inertia(app.user()).post('/site/away')).toMatchObject({
    status: 409,
    headers: { 'x-inertia-location': 'https://example.com/%C3%BC' },
  });
});

test('Precognition validates the named fields and never runs the handler', async () => {
  saved.mockClear();
  const check = (client, only) =>
    client
      .with({ Precognition: 'true', 'Precognition-Validate-Only': only })
      .put('/site', { a: '' });
  const marked = { precognition: 'true', vary: expect.stringContaining('Precognition') };
  expect(await check(app.user(), 'a')).toMatchObject({
    status: 204,
    headers: { ...marked, 'precognition-success': 'true' },
  });
  expect(await check(app.user(), 'a,b')).toMatchObject({
    status: 422,
    headers: marked,
    body: { errors: { b: [expect.any(String)] } },
  });
  expect(await check(app.anonymous(), 'a')).toMatchObject({ status: 401, headers: marked });
  expect(saved).not.toHaveBeenCalled();
});
