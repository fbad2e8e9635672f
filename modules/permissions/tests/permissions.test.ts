import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { Permissions } from '../src/contracts.ts';

const app = await testApp(import.meta.dirname, {
  with: ['@mortise/users', '@mortise/tenants', '@mortise/orders'],
});
const PASSWORD = 'a password for tests';
const ROLES = '/api/permissions/roles';

async function newTenant() {
  const tenant = crypto.randomUUID();
  await app.admin().post('/api/tenants', { slug: tenant, name: tenant });
  const admin = app.admin({ tenant });
  const member = async (permissions = []) => {
    const credentials = { email: `${crypto.randomUUID()}@example.com`, password: PASSWORD };
    const { id } = (await admin.post('/api/users', { ...credentials, name: 'Member' })).body;
    await admin.put(`/api/permissions/users/${id}`, { permissions });
    const client = app.anonymous();
    await client.post('/api/auth/login', credentials);
    return Object.assign(client, { id, grants: `/api/permissions/users/${id}` });
  };
  return { tenant, admin, member };
}

test('a role and a direct grant add up, in their own tenant', async () => {
  const { tenant, admin, member } = await newTenant();
  const person = await member();
  const role = (await admin.post(ROLES, { name: 'Clerk', permissions: ['orders.*'] })).body;
  await admin.put(person.grants, { roleIds: [role.id], permissions: ['permissions.view'] });
  expect((await person.page('/orders')).props.shell.permissions.sort()).toEqual([
    'orders.create',
    'orders.delete',
    'orders.edit',
    'orders.view',
    'permissions.view',
  ]);
  const userCan = (where) =>
    app.run(() => app.get(Permissions).userCan(person.id, 'orders.edit'), where);
  expect(await userCan(tenant)).toBe(true);
  expect(await userCan('default')).toBe(false);
  expect(await app.run(() => app.get(Permissions).roleIdsOf(person.id), tenant)).toEqual([role.id]);
});

test('only a platform-wide grant gives a platform permission', async () => {
  const { admin, member } = await newTenant();
  const person = await member(['*']);
  expect((await person.get('/api/tenants')).status).toBe(403);
  expect((await person.put(person.grants, { permissions: ['*', 'tenants.view'] })).status).toBe(
    422,
  );
  expect(
    (await person.put(`${person.grants}?level=platform`, { permissions: ['tenants.view'] })).status,
  ).toBe(403);
  expect((await person.get(`${ROLES}?level=platform`)).status).toBe(403);
  await admin.put(`${person.grants}?level=platform`, { permissions: ['tenants.view'] });
  expect((await person.get('/api/tenants')).status).toBe(200);
});

test('nobody grants or revokes more than they hold, through any endpoint', async () => {
  const { admin, member } = await newTenant();
  const limited = await member(['permissions.*', 'orders.view', 'tenants.*']);
  const privileged = await member(['*']);
  const plain = await member();
  const wide = (await admin.post(ROLES, { name: 'Wide', permissions: ['orders.*'] })).body;
  const own = (await limited.post(ROLES, { name: 'Narrow', permissions: ['orders.view'] })).body;
  for (const attempt of [
    () => limited.post(ROLES, { name: 'More', permissions: ['orders.*'] }),
    () => limited.patch(`${ROLES}/${own.id}`, { permissions: ['orders.edit'] }),
    () => limited.patch(`${ROLES}/${wide.id}`, { permissions: [] }),
    () => limited.delete(`${ROLES}/${wide.id}`),
    () => limited.put(plain.grants, { roleIds: [wide.id] }),
    () => limited.put(plain.grants, { permissions: ['*'] }),
    () => limited.put(privileged.grants, {}),
    () => limited.delete(`/api/members/${privileged.id}`),
  ]) {
    expect((await attempt()).body.code).toBe('permissions.beyond_own');
  }
  expect(
    (await app.user({ platformPermissions: ['users.*'] }).post(`/api/users/${privileged.id}/reset`))
      .body.code,
  ).toBe('users.outranked');
  expect((await limited.put(plain.grants, { roleIds: [own.id] })).status).toBe(204);
});

test("a tenant's last admin cannot be removed, even by two at once", async () => {
  const { member } = await newTenant();
  const admins = [await member(['*']), await member(['*'])];
  const statuses = (await Promise.all(admins.map((each) => each.put(each.grants, {})))).map(
    ({ status }) => status,
  );
  expect(statuses.toSorted()).toEqual([204, 409]);
  const last = admins[statuses.indexOf(409)];
  expect((await last.delete(`/api/members/${last.id}`)).body.code).toBe('permissions.last_admin');
});

test('an unknown grant, an unknown role and a duplicate name each get a field error', async () => {
  const { admin, member } = await newTenant();
  await admin.post(ROLES, { name: 'Clerk', permissions: [] });
  expect((await admin.post(ROLES, { name: 'Clerk', permissions: [] })).body.errors).toHaveProperty(
    'name',
  );
  for (const grant of ['orders.fly', 'ord*', 'nothing.*', '']) {
    expect(
      (await admin.post(ROLES, { name: 'Odd', permissions: [grant] })).body.errors,
    ).toHaveProperty('permissions');
  }
  expect(
    (await admin.put((await member()).grants, { roleIds: [crypto.randomUUID()] })).body.errors,
  ).toHaveProperty('roleIds');
});
