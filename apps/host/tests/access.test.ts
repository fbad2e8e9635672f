import { routesOf } from '@mortise/core/tooling';
import { currentKnex } from '@mortise/db';
import { startTestApp, testApp } from '@mortise/testing';
import { afterAll, expect, test, vi } from 'vitest';
import { newTenant, signIn } from './people.ts';

const app = await testApp(import.meta.dirname);
const second = await startTestApp(import.meta.dirname, { beside: app });
afterAll(() => second.stop());
const root = await signIn(app, 'admin@example.com');

test('no endpoint admits an anonymous user or one without permissions, and no model leaks across tenants', async () => {
  expect(await app.findAccessHoles()).toEqual([]);
});

test("no endpoint shows or changes a tenant's data for another tenant's admin", async () => {
  const victim = await newTenant(app, root, ['*']);
  const other = await newTenant(app, root, ['*']);
  const tables = app.modules.flatMap((module) => module.tables).map(({ table }) => table);
  const owned = tables.filter((table) => table.isTenantOwned);
  await victim.member.post('/api/members/invitations', {
    email: `invited@${victim.slug}.example.com`,
  });
  const [invitation] = (await victim.member.get('/api/members/invitations')).body;
  const [session] = (await victim.member.get('/api/account/sessions')).body;
  const rowsOf = (table) =>
    app.run(() => currentKnex(table.schema)(table.fullName).orderBy('id'), victim.slug);
  // A scheduled clean-up would delete an expired sample while the test runs.
  const unexpired = { expiresAt: new Date('2100-01-01') };
  for (const table of owned) {
    const values = table.columns.has('expiresAt') ? unexpired : {};
    if ((await rowsOf(table)).length === 0)
      await app.insertSample(table.fullName, victim.slug, values);
  }
  const snapshot = async () => ({
    rows: await Promise.all(owned.map(rowsOf)),
    seen: await Promise.all(
      ['/api/account', '/api/members/invitations', '/api/tenant/choices'].map(
        async (path) => (await victim.member.get(path)).body,
      ),
    ),
  });
  const before = await snapshot();

  const routes = app.modules.flatMap(routesOf).filter(({ endpoint }) => !endpoint.public);
  // Lists first: the audit log will rightly show the ids that this caller has tried.
  routes.sort((a, b) => Number(a.path.includes(':')) - Number(b.path.includes(':')));
  for (const { method, path, module } of routes) {
    const { tables: ofModule } = app.modules.find(({ name }) => name === module.name);
    const ownRows = owned.flatMap((table, index) =>
      ofModule.some((each) => each.table === table) ? before.rows[index] : [],
    );
    const ids = [
      victim.slug,
      victim.member.id,
      invitation.id,
      session.id,
      ...ownRows.map(({ id }) => id),
    ];
    for (const id of path.includes(':') ? ids : ['']) {
      const url = path.replace(/:\w+/g, id);
      const body = method === 'GET' ? undefined : {};
      const inVictimTenant = other.member.with({ 'X-Tenant': victim.slug });
      const refused = await inVictimTenant.request(method, url, body);
      expect(refused.status, `${method} ${url}`).toBe(403);
      const response = await other.member.request(
        method,
        url,
        body,
        method === 'GET' ? { 'X-Inertia': 'true' } : {},
      );
      expect(response.status, `${method} ${url}`).toBeLessThan(500);
      if (id) expect(response.status, `${method} ${url}`).toBeGreaterThanOrEqual(400);
      for (const secret of ids.filter((each) => each !== id))
        expect(JSON.stringify(response.body), `${method} ${url}`).not.toContain(secret);
    }
  }
  expect(await snapshot()).toEqual(before);
});

const revocations = {
  'a grant': ({ admin, role }) =>
    admin.patch(`/api/permissions/roles/${role.id}`, { permissions: [] }),
  'a role': ({ admin, role }) => admin.delete(`/api/permissions/roles/${role.id}`),
  'an assignment': ({ admin, member }) => admin.put(`/api/permissions/users/${member.id}`, {}),
  'a membership': ({ admin, member }) => admin.delete(`/api/members/${member.id}`),
  'an account, by a lock': ({ member }) =>
    root.patch(`/api/users/${member.id}`, { status: 'locked' }),
  'an account, by deactivation': ({ member }) =>
    root.patch(`/api/users/${member.id}`, { status: 'deactivated' }),
  'a password': ({ member }) => root.post(`/api/users/${member.id}/reset`),
  'a session': ({ member }) => root.delete(`/api/users/${member.id}/sessions`),
  'a tenant': ({ slug }) => root.patch(`/api/tenants/${slug}`, { active: false }),
};

test.each(Object.entries(revocations))(
  'revoking %s takes effect at once on this host, and soon on a second one',
  async (_name, revoke) => {
    const tenant = await newTenant(app, root, ['orders.view']);
    const statusOn = async (host) =>
      (await tenant.member.with({}, host.url).get('/api/orders')).status;
    await vi.waitFor(async () => {
      expect(await statusOn(app)).toBe(200);
      expect(await statusOn(second)).toBe(200);
    }, 10_000);
    expect((await revoke(tenant)).status).toBeLessThan(300);
    expect(await statusOn(app)).toBeOneOf([401, 403]);
    await vi.waitFor(async () => expect(await statusOn(second)).toBeOneOf([401, 403]), 10_000);
  },
);

test('with warm caches, a request needs no query to identify its user', async () => {
  const { member } = await newTenant(app, root, ['orders.view']);
  const queries = [];
  await app.run(() => {
    currentKnex().on('query', ({ sql }) => {
      if (!/cache_invalidation/.test(sql)) queries.push(sql);
    });
  });
  await vi.waitFor(async () => {
    queries.length = 0;
    expect((await member.get('/api/orders')).status).toBe(200);
    expect(queries).toEqual([expect.stringContaining('from "orders"."order"')]);
  }, 10_000);
});
