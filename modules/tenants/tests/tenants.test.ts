import { Access, endpoint } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';

const where = endpoint({
  route: 'GET /',
  anyUser: true,
  returns: z.unknown(),
  uses: { access: Access },
  handle: ({ access }) => access.tenant?.id ?? 'none',
});
const app = await testApp(import.meta.dirname, {
  with: [{ name: 'where', endpoints: [where] }],
});
const PASSWORD = 'a password for tests';

async function signIn(email) {
  const client = app.anonymous();
  return Object.assign(client, {
    id: (await client.post('/api/auth/login', { email, password: PASSWORD })).body.id,
  });
}
async function tenantOf(client, headers = {}) {
  const { status, body } = await client.with(headers).get('/api/where');
  return status === 200 ? body : status;
}
async function invite(tenant, email) {
  const { body } = await app
    .user({ tenant, permissions: ['tenants.*'] })
    .post('/api/members/invitations', { email });
  return new URL(body.link).searchParams.get('token');
}
async function join(email, first, ...more) {
  await app.anonymous().post('/api/auth/invitation', {
    token: await invite(first, email),
    name: email,
    password: PASSWORD,
  });
  const client = await signIn(email);
  for (const tenant of more)
    await client.put('/api/auth/invitation', { token: await invite(tenant, email) });
  return client;
}

for (const slug of ['north', 'south', 'east'])
  await app.admin().post('/api/tenants', { slug, name: slug, hostnames: [`${slug}.example.com`] });

test("the hostname wins over the header, and the header over the session's choice", async () => {
  const client = await join('both@example.com', 'north', 'south');
  expect(await tenantOf(client)).toBe('north');
  await client.put('/api/tenant', { slug: 'south' });
  expect(await tenantOf(client)).toBe('south');
  expect(await tenantOf(client, { 'X-Tenant': ' North ' })).toBe('north');
  expect(await tenantOf(client, { 'X-Tenant': 'north', host: 'South.example.com:443' })).toBe(
    'south',
  );
  await client.post('/api/auth/login', { email: 'both@example.com', password: PASSWORD });
  expect(await tenantOf(client)).toBe('north');
});

test('every way of selecting a tenant checks membership, except for an admin', async () => {
  const client = await join('one@example.com', 'north');
  for (const headers of [
    { 'X-Tenant': 'east' },
    { 'X-Tenant': 'unknown' },
    { 'X-Tenant': '(platform)' },
    { host: 'east.example.com' },
  ]) {
    expect(await tenantOf(client, headers)).toBe(403);
  }
  expect((await client.put('/api/tenant', { slug: 'east' })).status).toBe(403);
  expect((await client.get('/api/tenant/choices')).body).toEqual([
    { slug: 'north', name: 'north' },
  ]);
  const admin = await signIn('admin@example.com');
  expect(await tenantOf(admin)).toBe('default');
  expect(await tenantOf(admin, { 'X-Tenant': 'east' })).toBe('east');
});

test('when the chosen tenant is deactivated, the user has no tenant instead of another one', async () => {
  await app.admin().post('/api/tenants', { slug: 'brief', name: 'Brief' });
  const client = await join('brief@example.com', 'north', 'brief');
  await client.put('/api/tenant', { slug: 'brief' });
  await app.admin().patch('/api/tenants/brief', { active: false });
  expect(await tenantOf(client)).toBe('none');
  expect(
    (await app.admin().patch('/api/tenants/brief', { active: true, name: 'Renamed' })).body,
  ).toMatchObject({ slug: 'brief', name: 'Renamed' });
  expect(await tenantOf(client)).toBe('brief');
});

test("a tenant's admin sees and removes only its own members", async () => {
  const member = await join('inside@example.com', 'east');
  const nonMember = await join('outside@example.com', 'south');
  const admin = app.user({ tenant: 'east', permissions: ['*'] });
  expect((await admin.get('/api/members')).body.items).toEqual([
    { id: member.id, name: 'inside@example.com', email: 'inside@example.com' },
  ]);
  expect((await admin.delete(`/api/members/${nonMember.id}`)).status).toBe(404);
  expect((await admin.get('/api/tenants')).status).toBe(403);
  await admin.delete(`/api/members/${member.id}`);
  expect(await tenantOf(member)).toBe('none');
});

test.each([
  [{ slug: 'NORTH' }, 409, 'slug'],
  [{ slug: 'two words' }, 422, 'slug'],
  [{ hostnames: ['north.example.com'] }, 409, 'hostnames'],
  [{ hostnames: ['https://west.example.com'] }, 422, 'hostnames.0'],
])('%j is refused with a field error', async (values, status, field) => {
  const response = await app
    .admin()
    .post('/api/tenants', { slug: 'west', name: 'West', ...values });
  expect(response.status).toBe(status);
  expect(Object.keys(response.body.errors)).toEqual([field]);
});

test('those who joined while tenancy was off are members of the default tenant afterwards', async () => {
  await app.restart({ MORTISE_MULTI_TENANT: 'false' });
  await app
    .admin()
    .post('/api/users', { email: 'early@example.com', name: 'Early', password: PASSWORD });
  expect(await tenantOf(await signIn('early@example.com'), { 'X-Tenant': 'north' })).toBe(
    'default',
  );
  await app.restart();
  expect(await tenantOf(await signIn('early@example.com'))).toBe('default');
});

test('where there are invitations, only a manager of tenants adds an account without one', async () => {
  const email = 'direct@example.com';
  await join(email, 'default');
  await app.admin().post('/api/tenants', { slug: 'direct', name: 'Direct' });
  const manager = app.user({ tenant: 'direct', permissions: ['tenants.*'] });
  expect((await manager.post('/api/members', { email })).status).toBe(403);
  expect((await app.admin({ tenant: 'direct' }).post('/api/members', { email })).status).toBe(201);
  expect((await manager.get('/api/members')).body.items).toMatchObject([{ email }]);
});

test('a choice that 0.1.0 remembered still holds', async () => {
  await app.admin().post('/api/tenants', { slug: 'earlier', name: 'Earlier' });
  const email = 'earlier@example.com';
  await join(email, 'default', 'earlier');
  const { headers } = await app.anonymous().post('/api/auth/login', { email, password: PASSWORD });
  const session = headers['set-cookie'].find((each) => each.startsWith('mortise_session'));
  const cookie = session.split(';')[0];
  const { body } = await app.anonymous().with({ cookie }).get('/api/account/sessions');
  const choice = `mortise_tenant=${body[0].id}:earlier`;
  expect(await tenantOf(app.anonymous(), { cookie: `${cookie}; ${choice}` })).toBe('earlier');
});
