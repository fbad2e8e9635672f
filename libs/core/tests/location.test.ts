import { once } from 'node:events';
import { createServer } from 'node:http';
import { defineModule, endpoint, Registry, startMortise } from '@mortise/core';
import { definePermissions } from '@mortise/core/contracts';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { useApp } from './support.ts';

const Item = z.object({ id: z.union([z.string(), z.int()]), slug: z.string().optional() });
const create = (route, options) =>
  endpoint({
    route,
    anyUser: true,
    body: Item,
    returns: Item,
    status: 201,
    handle: ({ body }) => body,
    ...options,
  });
const read = (route, options) => endpoint({ route, anyUser: true, handle() {}, ...options });
const can = definePermissions('shelf', ['view']);
const shelf = {
  name: 'shelf',
  permissions: can,
  endpoints: [
    create('POST /', { description: 'Adds an *item*.' }),
    read('GET /:id', { description: 'Reads it.', permission: can.view }),
    create('POST /books', { version: [1, 2, 3] }),
    read('GET /books/:bookId', { version: [1, 2] }),
    create('POST /:shelf/rows'),
    read('GET /:id/rows/:slug'),
    create('POST /secrets', { returns: z.object({}) }),
    read('GET /secrets/:id'),
    create('POST /quiet', { location: false }),
    read('GET /quiet/:id'),
    create('POST /own', {
      handle({ ctx, body }) {
        ctx.set('Location', '/elsewhere');
        return body;
      },
    }),
    read('GET /own/:id'),
    create('POST /:id/copy', {
      version: 2,
      status: 202,
      location: ({ id }, { params, version }) => `/api/v${version}/copies/${params.id}/${id}`,
    }),
    create('POST /away', { location: () => 'https://files.example.com/ä' }),
  ],
};
const app = await useApp([shelf], { environment: { MORTISE_PUBLIC_URL: 'http://localhost/shop' } });

test.for([
  ['/api/shelf', { id: 7 }, '/shop/api/shelf/7'],
  ['/shop/api/shelf/', { id: 'a/ü?' }, '/shop/api/shelf/a%2F%C3%BC%3F'],
  ['/api/shelf', { id: '..' }, undefined],
  ['/api/v2/shelf/books', { id: 7 }, '/shop/api/v2/shelf/books/7'],
  ['/api/v3/shelf/books', { id: 7 }, undefined],
  ['/api/shelf/a%20b/rows', { id: 7, slug: 'top' }, '/shop/api/shelf/a%20b/rows/top'],
  ['/api/shelf/secrets', { id: 7 }, undefined],
  ['/api/shelf/quiet', { id: 7 }, undefined],
  ['/api/shelf/own', { id: 7 }, '/elsewhere'],
  ['/api/v2/shelf/5/copy', { id: 7 }, '/shop/api/v2/copies/5/7'],
  ['/api/shelf/away', { id: 7 }, 'https://files.example.com/%C3%A4'],
])('POST %s with %j has the Location %s, in a replay too', async ([path, body, location]) => {
  const client = app.user().with({ 'Idempotency-Key': 'k' });
  const first = await client.post(path, body);
  expect(first.status).toBeLessThan(300);
  expect(first.headers.location).toBe(location);
  const { headers } = await client.post(path, body);
  expect(headers['idempotent-replayed']).toBe('true');
  expect(headers.location).toBe(location);
});

test('OpenAPI has the descriptions, and the header where there is one', () => {
  const { paths } = app.get(Registry).openApi();
  expect(paths['/api/shelf'].post.description).toBe('Adds an *item*.');
  expect(paths['/api/shelf/{id}'].get.description).toBe(
    'Reads it.\n\nNeeds the permission shelf.view.',
  );
  const headersOf = (path, status = 201) => paths[path].post.responses[status].headers;
  expect(headersOf('/api/shelf')).toHaveProperty('Location');
  expect(headersOf('/api/v2/shelf/{id}/copy', 202)).toHaveProperty('Location');
  expect(headersOf('/api/v3/shelf/books')).toBeUndefined();
  expect(headersOf('/api/shelf/secrets')).toBeUndefined();
});

test('in an existing app, it stays on the path that the request came by', async () => {
  const mortise = await startMortise({
    directory: import.meta.dirname,
    modules: [defineModule(shelf)],
    environment: { DATABASE_URL: app.database.url, LOG_LEVEL: 'silent' },
    identify: () => ({ user: { id: '7', name: 'Someone' }, permissions: [] }),
    ui: '/admin',
  });
  const server = createServer((request, response) =>
    mortise.handler(request, response, () => response.end()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(async () => {
    server.close().closeAllConnections();
    await mortise.stop();
  });
  for (const path of ['/api/shelf', '/admin/api/shelf']) {
    const { headers } = await fetch(`http://127.0.0.1:${server.address().port}${path}`, {
      method: 'POST',
      body: new URLSearchParams({ id: 'a' }),
    });
    expect(headers.get('Location')).toBe(`${path}/a`);
  }
});
