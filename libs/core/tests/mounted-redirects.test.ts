import { once } from 'node:events';
import { createServer } from 'node:http';
import { action, defineModule, redirect, startMortise, view } from '@mortise/core';
import { createTestDatabase } from '@mortise/testing/database';
import { afterAll, expect, test } from 'vitest';
import { z } from 'zod';

const endpoints = [
  view({ route: 'GET /:id', page: 'notes/note' }),
  action({
    route: 'POST /',
    query: z.object({ to: z.string() }),
    handle: ({ query }) => redirect(query.to, { fullVisit: true }),
  }),
];
const database = await createTestDatabase([]);
const mortise = await startMortise({
  directory: import.meta.dirname,
  modules: [defineModule({ name: 'notes', endpoints })],
  environment: { DATABASE_URL: database.url, LOG_LEVEL: 'silent', MORTISE_MULTI_TENANT: 'true' },
  identify: () => ({
    user: { id: '7', name: 'Someone' },
    permissions: [],
    tenant: { id: 'north', name: 'North' },
  }),
  ui: '/admin',
});
const server = createServer((request, response) =>
  mortise.handler(request, response, () => response.end()),
);
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(async () => {
  server.close().closeAllConnections();
  await mortise.stop();
  await database.drop();
});

test.for([
  ["a module's page", '/notes/1?tab=2', '/admin/notes/1?tab=2'],
  ["the existing app's page", '/checkout', '/checkout'],
  ["the existing app's home page", '/', '/'],
])('a full visit reaches %s', async ([, to, location]) => {
  const url = `http://127.0.0.1:${server.address().port}/admin/notes?${new URLSearchParams({ to })}`;
  const { headers } = await fetch(url, { method: 'POST', headers: { 'X-Inertia': 'true' } });
  expect(headers.get('X-Inertia-Location')).toBe(location);
});

test('a form is refused once the existing app has switched to another tenant', async () => {
  const url = `http://127.0.0.1:${server.address().port}/admin/notes?to=/checkout`;
  const sendFrom = (tenant) =>
    fetch(url, {
      method: 'POST',
      redirect: 'manual',
      headers: { Accept: 'application/json', 'X-Tab-Id': '1', 'X-Tenant': tenant },
    });
  expect((await sendFrom('north')).status).toBe(303);
  expect(await (await sendFrom('south')).json()).toMatchObject({ code: 'page_of_other_tenant' });
});
