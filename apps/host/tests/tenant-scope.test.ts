import { Access, Events, endpoint, Logger, provide, subscribe } from '@mortise/core';
import { defineContract, defineEvent } from '@mortise/core/contracts';
import { withTenant } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { Users } from '@mortise/users/contracts';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { newTenant, PASSWORD, signIn } from './people.ts';

const Origin = defineContract('probe.origin');
const Asked = defineEvent('probe.asked', z.object({}));
const received = [];
const probing = {
  anyUser: true,
  returns: z.unknown(),
  uses: { access: Access, users: Users, logger: Logger, events: Events },
};
const describe = (access) => ({
  tenant: access.tenant?.id ?? null,
  canView: access.can('orders.view'),
  holdsView: access.holds({ tenant: ['orders.view'] }),
  canListUsers: access.can('users.view'),
});
const probe = {
  name: 'probe',
  provides: [
    provide(Origin, { access: Access }, ({ access }) => access.requireTenant().id, {
      per: 'request',
    }),
  ],
  publishes: [Asked],
  subscribers: [
    subscribe(Asked, { origin: Origin }, (_payload, { origin }) => received.push(origin)),
  ],
  endpoints: [
    endpoint({
      ...probing,
      route: 'POST /access/:slug',
      handle: async ({ params, access, logger, events }) => {
        await events.publish(Asked, {});
        return withTenant(params.slug, async () => {
          await events.publish(Asked, {});
          logger.info('Probed');
          return describe(access);
        });
      },
    }),
    endpoint({
      ...probing,
      route: 'GET /platform',
      handle: ({ access }) => access.at('platform', 'users.view', async () => describe(access)),
    }),
    endpoint({
      ...probing,
      route: 'POST /users/:slug',
      handle: ({ params, users }) =>
        withTenant(params.slug, () =>
          users.create({ email: 'created@example.com', name: 'Created', password: PASSWORD }),
        ),
    }),
  ],
};
const app = await testApp(import.meta.dirname, { with: [probe] });
const root = await signIn(app, 'admin@example.com');
const a = await newTenant(app, root, ['*']);
const b = await newTenant(app, root, ['*']);
const logOf = async (admin, query = '') =>
  (await admin.get(`/api/audit-logs?pageSize=100&${query}`)).body.items;
const membersOf = async ({ admin }) =>
  (await admin.get('/api/members')).body.items.map(({ email }) => email);

async function invitationTo({ admin }, email) {
  const { link } = (await admin.post('/api/members/invitations', { email })).body;
  return new URL(link).searchParams.get('token');
}

test('access, log lines and per-request services follow withTenant', async () => {
  const user = app.user({
    tenant: a.slug,
    permissions: ['orders.*'],
    platformPermissions: ['users.view'],
  });
  const onlyPlatform = { canView: false, holdsView: false, canListUsers: true };
  expect((await user.post(`/api/probe/access/${b.slug}`)).body).toEqual({
    tenant: b.slug,
    ...onlyPlatform,
  });
  expect(received).toEqual([a.slug, b.slug]);
  expect(app.logs.find(({ msg }) => msg === 'Probed').tenantId).toBe(b.slug);
  expect((await user.get('/api/probe/platform')).body).toEqual({ tenant: null, ...onlyPlatform });
  expect((await user.post(`/api/probe/access/${a.slug}`)).body).toMatchObject({
    tenant: a.slug,
    canView: true,
    holdsView: true,
  });
});

test('a user who is created inside withTenant joins that tenant alone', async () => {
  await a.admin.post(`/api/probe/users/${b.slug}`);
  expect(await membersOf(b)).toContain('created@example.com');
  expect(await membersOf(a)).not.toContain('created@example.com');
});

test("platform-level actions are in the platform's audit log, and in no tenant's", async () => {
  const { slug, admin, member } = await newTenant(app, root, ['*']);
  const before = await logOf(admin);
  await admin.post('/api/tenants', { slug: 'secret-client', name: 'Secret' });
  await admin.patch('/api/tenants/secret-client', { name: 'Renamed' });
  await member.patch('/api/tenants/secret-client', { active: false });
  await member.put('/api/auth/invitation', { token: await invitationTo(b, member.email) });
  const again = member.with({ 'X-Tenant': slug });
  await again.post('/api/auth/login', { email: b.member.email, password: 'a wrong password' });
  await again.post('/api/auth/login', { email: member.email, password: PASSWORD });

  expect(await logOf(admin)).toEqual(before);
  expect((await logOf(root, 'level=platform')).slice(0, 7)).toMatchObject([
    { action: 'users.signedIn' },
    { action: 'users.signInFailed' },
    { action: 'users.invitationAccepted', after: { tenantId: b.slug } },
    { kind: 'refusal', entity: 'PATCH /api/tenants/secret-client' },
    { action: 'updated', entity: 'tenants.tenant' },
    { action: 'tenants.created', after: { slug: 'secret-client' } },
    { action: 'created', entity: 'tenants.tenant' },
  ]);
  expect((await logOf(b.admin))[0]).toMatchObject({
    entity: 'tenants.membership',
    after: { userId: member.id },
  });
});

test("a denied tenant-level permission is recorded in that tenant's audit log", async () => {
  await app.user({ tenant: a.slug }).get('/api/orders');
  expect((await logOf(a.admin))[0]).toMatchObject({ kind: 'refusal', entity: 'GET /api/orders' });
});

test('accepting an invitation lands in the inviting tenant', async () => {
  const token = await invitationTo(b, a.member.email);
  const page = a.member.with({ 'X-Inertia': 'true', 'X-Tenant': a.slug });
  expect(await page.put('/account/invitation', { token })).toMatchObject({
    status: 303,
    headers: { location: `/?_tenant=${b.slug}` },
  });
  expect((await a.member.page('/account')).props.shell.tenant).toMatchObject({ name: b.slug });
});
