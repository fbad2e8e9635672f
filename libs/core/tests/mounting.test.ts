import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Access, defineModule, endpoint, startMortise } from '@mortise/core';
import { definePermissions } from '@mortise/core/contracts';
import { currentTenantId } from '@mortise/db';
import { createTestDatabase } from '@mortise/testing/database';
import express from 'express';
import Fastify from 'fastify';
import Koa from 'koa';
import { afterAll, describe, expect, test } from 'vitest';
import { z } from 'zod';

const can = definePermissions('notes', ['write']);
const echo = endpoint({
  route: 'POST /',
  permission: can.write,
  body: z.object({ text: z.string() }),
  returns: z.object({ text: z.string(), tenant: z.string() }),
  handle: ({ body }) => ({ ...body, tenant: currentTenantId() }),
});
const notes = defineModule({ name: 'notes', permissions: can, endpoints: [echo] });

const database = await createTestDatabase([]);
const start = (options) =>
  startMortise({
    directory: import.meta.dirname,
    environment: { DATABASE_URL: database.url, LOG_LEVEL: 'silent', MORTISE_MULTI_TENANT: 'true' },
    identify: ({ headers }) =>
      headers['x-role'] && {
        user: { id: 7, name: 'Someone' },
        tenant: { id: 'north', name: 'North' },
        permissions: [headers['x-role']],
      },
    ...options,
  });
const empty = await start({ modules: [] });
const full = await start({ modules: [notes, '@mortise/orders'], ui: '/' });
afterAll(async () => {
  await Promise.all([empty.stop(), full.stop()]);
  await database.drop();
});

const FRAMEWORKS = {
  koa: (mortise) => {
    const app = Object.assign(new Koa(), { silent: true });
    if (mortise) app.use(mortise.middleware);
    app.use(async (ctx) => {
      if (ctx.path === '/fail') throw new Error('Old trouble');
      if (ctx.path !== '/own') return;
      ctx.cookies.set('own', '1');
      ctx.body = await text(ctx.req);
    });
    return createServer(app.callback());
  },
  express: (mortise) => {
    const app = express().set('env', 'test');
    if (mortise) app.use(mortise.handler);
    app.post('/own', async (request, response) =>
      response.cookie('own', '1').send(await text(request)),
    );
    app.get('/fail', (_request, _response, next) => next('Old trouble'));
    return createServer(app);
  },
  fastify: async (mortise) => {
    const app = Fastify();
    if (mortise)
      app.addHook('onRequest', (request, reply, done) =>
        mortise.handler(request.raw, reply.raw, done),
      );
    app
      .post('/own', async ({ body }) => body)
      .get('/fail', () => Promise.reject(new Error('Old trouble')));
    return (await app.ready()).server;
  },
  http: (mortise) => {
    const own = (request, response) => request.pipe(response);
    return createServer(
      mortise
        ? (request, response) => mortise.handler(request, response, () => own(request, response))
        : own,
    );
  },
};

async function responsesTo(makeServer, requests) {
  const server = (await makeServer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const responses = [];
  for (const [path, init] of requests) {
    const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, {
      redirect: 'manual',
      ...init,
    });
    responses.push({
      status: response.status,
      headers: { ...Object.fromEntries(response.headers), date: '' },
      body: await response.text(),
    });
  }
  server.close().closeAllConnections();
  return responses;
}

describe.each(Object.entries(FRAMEWORKS))('inside %s', (_name, serve) => {
  test("the app's own routes, errors and 404s respond as before", async () => {
    const crossSiteWrite = {
      method: 'POST',
      body: 'streamed',
      headers: { cookie: 'a=1', origin: 'https://other.example' },
    };
    const requests = [
      ['/own', crossSiteWrite],
      ['/fail'],
      ['/'],
      ['/health/live'],
      ['/api/other'],
      ['/api/notes'],
      ['/api/orders/%zz/x'],
      ['/orders', { method: 'OPTIONS' }],
    ];
    const before = await responsesTo(serve(), requests);
    expect(before[0].body).toBe('streamed');
    for (const mortise of [empty, full])
      expect(await responsesTo(serve(mortise), requests)).toEqual(before);
  });

  test("a module's route gets the app's user, permissions and tenant", async () => {
    const as = (role) => [
      '/api/notes',
      {
        method: 'POST',
        body: '{"text":"Hello"}',
        headers: { 'content-type': 'application/json', 'x-role': role },
      },
    ];
    const [anonymous, withoutPermission, permitted, page] = await responsesTo(serve(full), [
      as(''),
      as('orders.*'),
      as('notes.*'),
      ['/orders', { headers: { accept: 'text/html', 'x-role': 'orders.*' } }],
    ]);
    expect(anonymous.status).toBe(401);
    expect(withoutPermission.status).toBe(403);
    expect(permitted.status).toBe(200);
    expect(page.status).toBe(200);
    expect(JSON.parse(permitted.body)).toEqual({ text: 'Hello', tenant: 'north' });
  });
});

test('an existing Koa route checks a permission, and its response gets no cookie', async () => {
  const app = new Koa().use(async (ctx) => {
    ctx.body = await full.runFor(ctx, () => ({
      userId: full.get(Access).user.id,
      canWrite: full.get(Access).can(can.write),
    }));
  });
  const [{ body, headers }] = await responsesTo(createServer(app.callback()), [
    ['/', { headers: { 'x-role': 'notes.write' } }],
  ]);
  expect(JSON.parse(body)).toEqual({ userId: '7', canWrite: true });
  expect(headers).not.toHaveProperty('set-cookie');
});

test('a bad option is named in the error', async () => {
  await expect(start({ ui: 'admin' })).rejects.toThrow('ui must be a path');
  await expect(start({ modules: ['@mortise/nothing'] })).rejects.toThrow(
    '@mortise/nothing is not installed',
  );
});

test.each(['@mortise/core', 'react'])(
  'a module made for another %s is rejected before it is loaded',
  async (peer) => {
    const modules = [
      { name: 'old-reports', directory: '/nowhere', peerDependencies: { [peer]: '^99.0.0' } },
    ];
    await expect(start({ modules, ui: '/' })).rejects.toThrow(
      `old-reports was made for ${peer} ^99.0.0`,
    );
  },
);
