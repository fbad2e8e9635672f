import { Access, action, redirect, view } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';

const endpoints = [
  view({
    route: 'GET /',
    page: 'where/page',
    query: z.strictObject({ a: z.string().optional() }),
    props: { tenant: z.string() },
    uses: { access: Access },
    handle: ({ access }) => ({ tenant: access.tenant.id }),
  }),
  action({ route: 'GET /moved', handle: () => redirect('/where#part') }),
  action({ route: 'POST /', handle: () => redirect('/where') }),
];
const app = await testApp(import.meta.dirname, { with: [{ name: 'where', endpoints }] });
for (const slug of ['north', 'south', 'east'])
  await app.admin().post('/api/tenants', { slug, name: slug, hostnames: [`${slug}.example.com`] });
await app.admin().patch('/api/tenants/east', { active: false });

const credentials = { email: 'tabs@example.com', password: 'a password for tests' };
const { id } = (await app.admin().post('/api/users', { ...credentials, name: 'Tabs' })).body;
await app.admin().patch(`/api/users/${id}`, { isAdmin: true });
const browser = app.anonymous();
await browser.post('/api/auth/login', credentials);
const tabIn = (tenant) =>
  browser.with({ 'X-Inertia': 'true', 'X-Tab-Id': '1', 'X-Tenant': tenant });

test("a link's tenant wins over the header, and neither a schema nor the page sees it", async () => {
  expect(await tabIn('north').page('/where?_tenant=south&a=1')).toMatchObject({
    url: '/where?a=1',
    props: { tenant: 'south' },
  });
  expect((await browser.get('/where?_tenant=east')).status).toBe(403);
  expect((await browser.get('/where/moved?_tenant=south')).headers.location).toBe(
    '/where?_tenant=south#part',
  );
});

test('a link keeps its tenant through signing in', async () => {
  const { headers } = await app
    .anonymous()
    .with({ accept: 'text/html' })
    .get('/where?_tenant=south');
  expect(decodeURIComponent(headers.location)).toBe('/account/login?returnTo=/where?_tenant=south');
});

test('switching tenants overrides the header on the redirect that follows, and affects no other tab', async () => {
  const page = await tabIn('north').submit('PUT', '/tenant', { slug: 'south' });
  expect(page.props.shell.tenant.id).toBe('south');
  const other = await tabIn('north').page('/where');
  expect(other).toMatchObject({ props: { tenant: 'north' }, clearHistory: false });
});

test('the reload after a deploy names the tenant', async () => {
  const { headers } = await tabIn('north').with({ 'X-Inertia-Version': 'old' }).get('/where?a=1');
  expect(headers['x-inertia-location']).toBe('/where?a=1&_tenant=north');
});

test('a tab in a deactivated tenant is refused, but can switch tenants', async () => {
  expect((await tabIn('east').get('/where')).status).toBe(403);
  await tabIn('east').page('/tenant', 'tenants/switcher');
  const page = await tabIn('east').submit('PUT', '/tenant', { slug: 'north' });
  expect(page.props.shell.tenant.id).toBe('north');
});

test('a form is refused once its hostname belongs to another tenant', async () => {
  const send = (tenant) => tabIn(tenant).with({ host: 'south.example.com' }).post('/where');
  expect((await send('south')).headers.location).toBe('/where');
  expect((await send('north')).headers.location).toBe('/');
});
