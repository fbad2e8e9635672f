import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { join } from 'node:path';
import {
  createApp,
  MemberDirectory,
  provide,
  Registry,
  Revocations,
  startMortise,
  UserCleanup,
  UserDirectory,
  UserLookup,
} from '@mortise/core';
import { Permissions } from '@mortise/permissions/contracts';
import { Members } from '@mortise/tenants/contracts';
import { createTestDatabase } from '@mortise/testing/database';
import { Users } from '@mortise/users/contracts';
import * as oidc from 'openid-client';
import pg from 'pg';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { authorize, CALLBACK, registerClient } from '../../../../modules/oidc/tests/support.ts';
import { TestClient } from '../../../../tools/testing/src/client.ts';
import { directoryOf, SCHEMA, startPortal } from './portal.ts';

const HELPDESK = join(import.meta.dirname, '../../../../tools/testing/tests/fixtures/helpdesk');
const database = await createTestDatabase([]);
const db = new pg.Pool({ connectionString: database.url }).on('error', () => {});
await db.query(SCHEMA);
const environment = {
  DATABASE_URL: database.url,
  LOG_LEVEL: 'error',
  MORTISE_MULTI_TENANT: 'true',
  MORTISE_SECRET: 'a secret that serves only these tests',
};

async function newPerson(name, { isAdmin = false, email = `${name}@example.com` } = {}) {
  const { rows } = await db.query(
    'insert into portal.people (name, email, is_admin) values ($1, $2, $3) returning id',
    [name, email, isAdmin],
  );
  return String(rows[0].id);
}
const rootId = await newPerson('Root', { isAdmin: true });
const portal = await startPortal(db, {
  environment,
  ui: '/office',
  modules: [
    '@mortise/tenants',
    '@mortise/oidc',
    '@mortise/permissions',
    '@mortise/orders',
    '@mortise/catalog',
    HELPDESK,
  ],
});
// Its modules are those in its package.json.
const minimal = await startPortal(db, { environment, ui: '/', isMinimal: true });
const { mortise } = portal;
afterAll(async () => {
  await Promise.all([portal.stop(), minimal.stop(), db.end()]);
  await database.drop();
});

async function signIn(id, { url } = portal) {
  const browser = new TestClient(url);
  await browser.post('/login', new URLSearchParams({ id }));
  return Object.assign(browser, { id });
}
/** A first request brings the CSRF cookie that writes echo. */
async function signInForWrites(id, app) {
  const browser = await signIn(id, app);
  await browser.get('/api/tenant/choices');
  return browser;
}
const root = await signInForWrites(rootId);

async function newTenant(slug, more) {
  expect((await root.post('/api/tenants', { slug, name: slug, ...more })).status).toBe(201);
  return root.with({ 'X-Tenant': slug });
}
async function newMember(name, admin = root, permissions = []) {
  const id = await newPerson(name);
  await admin.post('/api/members', { userId: id });
  await admin.put(`/api/permissions/users/${id}`, { permissions });
  return signInForWrites(id);
}
const namesIn = async (admin) =>
  (await admin.get('/api/members')).body.items.map(({ name }) => name);
const setStatus = (id, status) =>
  db.query('update portal.people set status = $2 where id = $1', [id, status]);

describe('the boot', () => {
  const options = { directory: import.meta.dirname, environment };
  const modulesOf = (app) => app.get(Registry).modules.map(({ name }) => name);

  test.for(['tenants', 'oidc'])('of %s stops without a directory, with the fix', async (name) => {
    await expect(startMortise({ ...options, modules: [`@mortise/${name}`] })).rejects.toThrow(
      /needs .*"core.user-directory".*provide\(UserDirectory/s,
    );
  });

  test('a sign-in time that is no Date is refused', async () => {
    const identify = () => ({ user: { id: '1', name: 'Root' }, signedInAt: 1_700_000_000 });
    const app = await startMortise({ ...options, modules: [], identify });
    onTestFinished(() => app.stop());
    await expect(app.runFor(new IncomingMessage(new Socket()), () => {})).rejects.toThrow(
      'signedInAt as a valid Date',
    );
  });

  test('leaves out the users module, although it is a dependency', () => {
    expect(modulesOf(minimal.mortise).sort()).toEqual(['oidc', 'tenants']);
  });

  test('puts the existing accounts in the default tenant', async () => {
    expect(await namesIn(root)).toContain('Root');
  });

  test.for([
    ['beside the users module', ['@mortise/users']],
    ['in place of the users module', []],
  ])('takes the Users and UserLookup that an app of 0.1.0 provides %s', async ([, more]) => {
    const lookup = { find: async () => undefined };
    const app = await createApp({
      ...options,
      modules: ['@mortise/tenants', '@mortise/oidc', ...more],
      provides: [provide(Users, {}, () => directoryOf(db)), provide(UserLookup, {}, () => lookup)],
    });
    onTestFinished(() => app.stop());
    const list = () => app.get(Members).page({ page: 1, pageSize: 20, search: 'root' });
    expect((await app.run(list, { tenantId: 'default' })).items).toMatchObject([{ id: rootId }]);
    expect(app.get(UserLookup)).toBe(lookup);
  });

  test('offers nobody else in a picker if the app keeps its memberships to itself', async () => {
    const app = await startMortise({
      ...options,
      modules: [],
      provides: [provide(UserDirectory, {}, () => directoryOf(db))],
    });
    onTestFinished(() => app.stop());
    const search = () => app.get(MemberDirectory).search({ pageSize: 20 });
    expect((await app.run(search, { tenantId: 'default' })).items).toEqual([]);
  });
});

describe('tenants', () => {
  test('a manager adds members by email address, lists and removes them', async () => {
    const manager = await newMember('Mara', await newTenant('adding'), ['tenants.*']);
    const id = await newPerson('Nils');
    const add = (body) => manager.post('/api/members', body);
    expect((await add({ userId: id })).status, 'by id').toBe(403);
    expect((await add({ email: 'ils@example.com' })).body.errors).toHaveProperty('email');
    expect((await add({})).status).toBe(422);
    expect((await add({ email: 'NILS@example.com' })).body).toEqual({
      id,
      name: 'Nils',
      email: 'Nils@example.com',
    });
    expect(await namesIn(manager)).toEqual(['Mara', 'Nils']);
    await manager.delete(`/api/members/${id}`);
    expect(await namesIn(manager)).toEqual(['Mara']);

    await setStatus(id, 'locked');
    expect((await add({ email: 'nils@example.com' })).status, 'a locked account').toBe(422);
    await newPerson('Twin', { email: 'mara@example.com' });
    expect((await add({ email: 'mara@example.com' })).body.code).toBe('tenants.shared_email');
  });

  test('the page adds in place of inviting, and the API says so', async () => {
    const admin = await newTenant('inviting');
    const userId = await newPerson('Olga', { email: null });
    await admin.page('/office/admin/members');
    const { props } = await admin.submit('POST', '/office/admin/members', { email: '', userId });
    expect(props.canInvite).toBe(false);
    expect(props.members.items).toEqual([{ id: userId, name: 'Olga', email: '' }]);
    const { body } = await admin.post('/api/members/invitations', { email: 'a@example.com' });
    expect(body.detail).toContain('POST /api/members');
    expect((await admin.get('/api/members/invitations')).body).toEqual([]);
  });

  test("hostname, header and switcher choose the tenant, in the app's own routes too", async () => {
    const user = await newMember('Pia', await newTenant('first'));
    const second = await newTenant('second', { hostnames: ['second.example.com'] });
    await second.post('/api/members', { userId: user.id });
    const tenantOf = async (browser) => (await browser.get('/me')).body.tenant;
    expect(await tenantOf(user)).toBe('first');
    expect(await tenantOf(user.with({ Host: 'second.example.com' }))).toBe('second');
    expect(await tenantOf(user.with({ 'X-Tenant': 'second' }))).toBe('second');
    expect((await user.with({ 'X-Tenant': 'default' }).get('/api/orders')).body.code).toBe(
      'tenants.closed',
    );

    await user.put('/office/tenant', { slug: 'second' });
    expect(await tenantOf(user)).toBe('second');
    await user.post('/login', new URLSearchParams({ id: user.id }));
    expect(await tenantOf(user), 'in the next session').toBe('first');

    const withoutSessionId = await signInForWrites(user.id, minimal);
    await withoutSessionId.put('/api/tenant', { slug: 'second' });
    expect(await tenantOf(withoutSessionId)).toBe('second');
  });

  test('a relation takes only members, and lets go of one who leaves or is deleted', async () => {
    const admin = await newTenant('relations');
    const leaver = await newMember('Quin', admin);
    const deleted = await newMember('Rosa', admin, ['orders.view']);
    const assign = (assigneeId) => admin.post('/api/helpdesk', { subject: 'Help', assigneeId });
    const assigneeOf = async ({ body }) =>
      (await admin.get(`/api/helpdesk/${body.id}`)).body.assigneeId;
    const inTenant = (work) => mortise.run(work, { tenantId: 'relations' });
    const search = (cursor) =>
      inTenant(() => mortise.get(MemberDirectory).search({ pageSize: 1, cursor }));
    const first = await search();
    expect(first.items).toEqual([{ id: leaver.id, label: 'Quin' }]);
    expect(await search(first.nextCursor)).toEqual({
      items: [{ id: deleted.id, label: 'Rosa' }],
      nextCursor: null,
    });
    await expect(search('nonsense')).rejects.toThrow('cursor is not from this list');
    expect((await assign(await newPerson('Stranger'))).status).toBe(422);

    const tickets = [await assign(leaver.id), await assign(deleted.id)];
    const mayView = () =>
      inTenant(() => mortise.get(Permissions).userCan(deleted.id, 'orders.view'));
    expect(await assigneeOf(tickets[0])).toBe(leaver.id);
    expect(await mayView()).toBe(true);
    await admin.delete(`/api/members/${leaver.id}`);
    await mortise.run(() => mortise.get(UserCleanup).forget(Number(deleted.id)));
    expect(await assigneeOf(tickets[0])).toBeNull();
    expect(await assigneeOf(tickets[1])).toBeNull();
    expect(await namesIn(admin)).toEqual([]);
    expect(await mayView()).toBe(false);
  });

  test("the access page lists the app's people", async () => {
    const { props } = await root.page('/office/admin/access?level=platform&search=root');
    expect(props.people.items).toMatchObject([{ id: rootId, name: 'Root' }]);
  });
});

describe('the OIDC server', async () => {
  const client = await registerClient(root, `${portal.url}/office`);
  const errorOf = async (browser, parameters, target = client) =>
    (await authorize(target, browser, parameters)).url.searchParams.get('error');
  const ordersWith = async ({ access_token }) =>
    (
      await new TestClient(portal.url, { authorization: `Bearer ${access_token}` }).get(
        '/api/orders',
      )
    ).status;
  const backdate = ({ id }) => {
    for (const session of portal.sessions.values())
      if (String(session.user.id) === id) session.signedInAt = new Date(Date.now() - 3_600_000);
  };
  const submitSignIn = async (browser, { pathname, search }, id) =>
    (await browser.post(pathname + search, new URLSearchParams({ id }))).headers.location;

  test("an anonymous user signs in at the app's page, and the client gets tokens", async () => {
    const { id } = await newMember('Tara', root, ['orders.view']);
    const browser = new TestClient(portal.url);
    const { url, resume } = await authorize(client, browser);
    expect(url.pathname).toBe('/login');
    const tokens = await (await resume(await submitSignIn(browser, url, id))).redeem();
    expect(tokens.claims()).toMatchObject({ iss: `${portal.url}/office`, sub: id });
    expect(await oidc.fetchUserInfo(client, tokens.access_token, id)).toEqual({
      sub: id,
      name: 'Tara',
      email: 'Tara@example.com',
      email_verified: false,
    });
    expect(await ordersWith(await oidc.refreshTokenGrant(client, tokens.refresh_token))).toBe(200);
  });

  test.for([{ prompt: 'login' }, { max_age: '0' }, { max_age: '60' }])(
    '%o asks for a new sign-in, once',
    async (parameters) => {
      const user = await newMember('Udo');
      backdate(user);
      const skipped = await authorize(client, user, parameters);
      expect(skipped.url.searchParams.get('again')).toBe('1');
      // As a sign-in page does that sends a signed-in user straight back.
      const refused = await skipped.resume(skipped.url.searchParams.get('returnTo'));
      expect(refused.url.searchParams.get('error')).toBe('login_required');

      const { url, resume } = await authorize(client, user, parameters);
      const tokens = await (await resume(await submitSignIn(user, url, user.id))).redeem();
      const { signedInAt } = [...portal.sessions.values()].at(-1);
      expect(tokens.claims().auth_time).toBe(Math.floor(signedInAt / 1000));
    },
  );

  test("a max_age that the session meets asks for nothing, and another user's hint is refused", async () => {
    const user = await newMember('Vera');
    backdate(user);
    const { id_token } = await (await authorize(client, user, { max_age: '7200' })).redeem();
    expect(await errorOf(user, { id_token_hint: id_token })).toBeNull();
    expect(await errorOf(await newMember('Wim'), { id_token_hint: id_token })).toBe(
      'login_required',
    );
  });

  test('a session that reaches only the consent page ends in a refusal, and not in a loop', async () => {
    const { id } = await newMember('Wanda');
    const user = new TestClient(portal.url);
    await user.post('/login', new URLSearchParams({ id, path: '/office/consent' }));
    expect(await errorOf(user)).toBe('login_required');
  });

  test('a closed account gets nothing, although its session lives on', async () => {
    const user = await newMember('Xena', root, ['orders.view']);
    const tokens = await (await authorize(client, user)).redeem();
    await setStatus(user.id, 'locked');
    expect(await ordersWith(tokens)).toBe(401);
    await expect(oidc.fetchUserInfo(client, tokens.access_token, user.id)).rejects.toMatchObject({
      status: 401,
    });
    await expect(oidc.refreshTokenGrant(client, tokens.refresh_token)).rejects.toMatchObject({
      error: 'invalid_grant',
    });
    expect(await errorOf(user)).toBe('access_denied');
  });

  test.for([
    ['a reset', (userId) => mortise.get(Revocations).revoke({ reason: 'passwordReset', userId })],
    ['a deletion', (userId) => mortise.get(UserCleanup).forget(userId)],
  ])('%s that the app reports ends the tokens', async ([, report]) => {
    const user = await newMember('Yuri', root, ['orders.view']);
    const tokens = await (await authorize(client, user)).redeem();
    await mortise.run(() => report(user.id));
    expect(await ordersWith(tokens)).toBe(401);
  });

  test("a logout ends the app's session", async () => {
    const user = await newMember('Zoe');
    const { id_token } = await (await authorize(client, user)).redeem();
    const { pathname, search } = oidc.buildEndSessionUrl(client, {
      id_token_hint: id_token,
      post_logout_redirect_uri: CALLBACK,
    });
    const [, xsrf] = /name="xsrf" value="(.+?)"/.exec((await user.get(pathname + search)).body);
    const form = new URLSearchParams({ xsrf, logout: 'yes' });
    const { headers } = await user.post(`${pathname}/confirm`, form);
    expect(headers.location).toBe(CALLBACK);
    expect(headers['set-cookie']).toContainEqual(expect.stringMatching(/^sid=;/));
    expect((await user.get('/me')).status).toBe(401);
  });

  test('an app that says nothing of its sessions signs users in, and is refused the rest', async () => {
    const user = await signInForWrites(rootId, minimal);
    const other = await registerClient(user, minimal.url, { permissions: [] });
    const scope = 'openid';
    const tokens = await (await authorize(other, user, { scope })).redeem();
    expect(tokens.claims().sub).toBe(rootId);
    expect(await errorOf(user, { scope, prompt: 'login' }, other)).toBe('login_required');
    expect(await errorOf(user, { scope, max_age: '3600' }, other)).toBe('login_required');
    expect(other.serverMetadata().end_session_endpoint).toBeUndefined();
    expect((await user.get('/oidc/logout')).body).toContain('Sign out in this app itself');
  });
});
