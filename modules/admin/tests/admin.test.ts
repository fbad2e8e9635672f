import { using } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const app = await testApp(import.meta.dirname, {
  with: [{ name: 'unhealthy', healthChecks: { disk: using({}, () => false) } }],
});
const admin = app.admin();

test('an admin creates, finds, locks, unlocks and resets an account', async () => {
  const account = { name: 'Colleague', email: 'colleague@example.com', password: 'long enough' };
  const signIn = async () => (await app.anonymous().post('/api/auth/login', account)).status;
  const { url } = await admin.submit('POST', '/admin/users', account);
  expect((await admin.page('/admin/users?search=COLL')).props.users.items).toMatchObject([
    { name: 'Colleague' },
  ]);
  await admin.page(url, 'admin/user');
  for (const [status, expected] of [
    ['locked', 401],
    ['active', 200],
    ['deactivated', 401],
    ['active', 200],
  ]) {
    expect((await admin.submit('PUT', url, { status })).props.account.status).toBe(status);
    expect(await signIn()).toBe(expected);
  }
  expect((await admin.submit('POST', `${url}/confirmation`)).flash.link).toContain(
    '/account/confirm?token=',
  );
  expect((await admin.submit('POST', `${url}/reset`)).flash.link).toContain(
    '/account/reset?token=',
  );
  expect(await signIn()).toBe(401);
});

test("accounts are filtered without their secrets, and not by a tenant's admin", async () => {
  const account = { name: 'Locked', email: 'locked@example.com', password: 'long enough' };
  const { body } = await admin.post('/api/users', account);
  await admin.patch(`/api/users/${body.id}`, { status: 'locked' });
  const { props } = await admin.page('/admin/users?filter[status]=locked');
  expect(props.users.items).toMatchObject([{ name: 'Locked' }]);
  expect(props.users.items[0]).not.toHaveProperty('passwordHash');
  expect((await admin.get('/api/users?filter[status]=locked')).body.totalCount).toBe(1);
  expect((await admin.get('/api/users?filter[passwordHash][empty]=true')).status).toBe(422);
  const tenantAdmin = app.user({ permissions: ['*'], tenant: 'acme' });
  expect((await tenantAdmin.get('/admin/users')).status).toBe(403);
});

test('an invitation is listed until it is revoked', async () => {
  await admin.page('/admin/users');
  const { props } = await admin.submit('POST', '/admin/invitations', {
    email: 'guest@example.com',
  });
  expect(
    (await admin.submit('DELETE', `/admin/invitations/${props.invitations[0].id}`)).props
      .invitations,
  ).toEqual([]);
});

test('the modules are shown with versions, dependencies, routes, migrations and health', async () => {
  const modules = Object.fromEntries(
    (await admin.page('/admin/modules')).props.modules.map((module) => [module.name, module]),
  );
  expect(modules).toMatchObject({
    admin: {
      version: '0.1.0',
      dependsOn: ['users'],
      routes: expect.arrayContaining([{ method: 'GET', path: '/admin', access: 'admin.view' }]),
    },
    users: {
      applied: expect.arrayContaining([expect.stringContaining('create_accounts')]),
      pending: [],
    },
    unhealthy: { checks: [{ name: 'disk', healthy: false }] },
  });
  expect((await app.user({ permissions: ['*'] }).get('/api/admin/modules')).status).toBe(403);
});
