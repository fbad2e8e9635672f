import { currentDatabase } from '@mortise/db';
import { testApp } from '@mortise/testing';
import * as oidc from 'openid-client';
import { expect, test } from 'vitest';
import { authorize, CALLBACK, registerClient } from './support.ts';

const app = await testApp(import.meta.dirname, {
  with: ['@mortise/permissions', '@mortise/tenants', '@mortise/orders'],
});
const password = 'a password for tests';
const restart = () => app.restart({ PORT: new URL(app.url).port });

async function signIn(email) {
  const browser = app.anonymous();
  const { body } = await browser.post('/api/auth/login', { email, password });
  return Object.assign(browser, { id: body.id, email });
}
const root = await signIn('admin@example.com');

async function newUser() {
  const email = `${crypto.randomUUID()}@example.com`;
  const { id } = (await root.post('/api/users', { email, name: 'Visitor', password })).body;
  await root.put(`/api/permissions/users/${id}`, { permissions: ['orders.*'] });
  return signIn(email);
}

const newClient = (more) => registerClient(root, app.url, more);

const bearer = ({ access_token }) =>
  app.anonymous().with({ authorization: `Bearer ${access_token}` });
const listOrdersStatus = async (tokens) => (await bearer(tokens).get('/api/orders')).status;
const REFUSED = { error: 'invalid_grant' };

test('code, userinfo, refresh, introspection and revocation work, with a restart between the steps', async () => {
  const client = await newClient();
  const user = await newUser();
  const { redeem } = await authorize(client, user);
  await restart();
  const first = await redeem();
  expect(await oidc.fetchUserInfo(client, first.access_token, user.id)).toMatchObject({
    email: user.email,
    name: 'Visitor',
  });
  await restart();
  const second = await oidc.refreshTokenGrant(client, first.refresh_token);
  expect(second.refresh_token).not.toBe(first.refresh_token);
  expect(await oidc.tokenIntrospection(client, second.access_token)).toMatchObject({
    active: true,
    sub: user.id,
  });
  expect(await oidc.tokenIntrospection(await newClient(), second.access_token)).toEqual({
    active: false,
  });
  await oidc.tokenRevocation(client, second.refresh_token);
  expect(await listOrdersStatus(second)).toBe(401);
  expect(await oidc.tokenIntrospection(client, second.access_token)).toEqual({ active: false });
});

test('an access token has only the permissions in its scopes', async () => {
  const client = await newClient({ isPublic: true });
  const user = await newUser();
  const tokens = await (await authorize(client, user)).redeem();
  const openidOnly = await (await authorize(client, user, { scope: 'openid' })).redeem();
  expect((await bearer(tokens).post('/api/orders', {})).status).toBe(403);
  expect((await bearer(tokens).get('/api/account')).status).toBe(403);
  expect(await listOrdersStatus(tokens)).toBe(200);
  expect(await listOrdersStatus(openidOnly)).toBe(403);
  expect(
    (await authorize(client, user, { scope: 'openid orders.delete' })).url.searchParams.get(
      'error',
    ),
  ).toBe('invalid_scope');
  await root.patch(`/api/users/${user.id}`, { status: 'locked' });
  expect(await listOrdersStatus(tokens)).toBe(401);
});

test('a replayed code or refresh token is refused, and revokes its grant', async () => {
  const client = await newClient();
  const { redeem } = await authorize(client, await newUser());
  const tokens = await redeem();
  await expect(redeem()).rejects.toMatchObject(REFUSED);
  expect(await listOrdersStatus(tokens)).toBe(401);

  const { refresh_token } = await (await authorize(client, await newUser())).redeem();
  const next = await oidc.refreshTokenGrant(client, refresh_token);
  await expect(oidc.refreshTokenGrant(client, refresh_token)).rejects.toMatchObject(REFUSED);
  await expect(oidc.refreshTokenGrant(client, next.refresh_token)).rejects.toMatchObject(REFUSED);
});

test('a code that is redeemed five times at once gives tokens once at most', async () => {
  const { redeem } = await authorize(await newClient(), await newUser());
  const results = await Promise.allSettled(Array.from({ length: 5 }, () => redeem()));
  expect(
    results.filter(({ reason }) => reason?.error === 'invalid_grant').length,
  ).toBeGreaterThanOrEqual(4);
});

test('a wrong PKCE verifier, denied consent and an anonymous user get no tokens', async () => {
  const client = await newClient();
  const user = await newUser();
  await expect(
    (await authorize(client, user)).redeem({ pkceCodeVerifier: oidc.randomPKCECodeVerifier() }),
  ).rejects.toMatchObject(REFUSED);
  expect((await authorize(client, user, { allow: false })).url.searchParams.get('error')).toBe(
    'access_denied',
  );
  await user.post('/api/auth/logout');
  expect((await authorize(client, user, { prompt: 'none' })).url.searchParams.get('error')).toBe(
    'login_required',
  );
  await expect(
    authorize(client, user, { redirect_uri: 'https://other.example.com/' }),
  ).rejects.toThrow('400');
});

test('prompt=login leads to the sign-in page, which shows its form to a signed-in user', async () => {
  const user = await newUser();
  const earlier = `update users.session set started_at = now() - interval '1 minute' where user_id::text = $1`;
  await app.run(() => currentDatabase().query(earlier, [user.id]));
  await restart();
  const { url, resume } = await authorize(await newClient(), user, { prompt: 'login' });
  const { props } = await user.page(url.pathname + url.search, 'users/login');
  await user.post('/api/auth/login', { email: user.email, password });
  expect((await (await resume(props.returnTo)).redeem()).claims().sub).toBe(user.id);
});

test('client credentials work for a client with actsAlone, until its secret is renewed', async () => {
  const client = await newClient({ actsAlone: true });
  const tokens = await oidc.clientCredentialsGrant(client, { scope: 'orders.view' });
  expect(await listOrdersStatus(tokens)).toBe(200);
  expect((await bearer(tokens).get('/api/users')).status).toBe(403);
  await expect(oidc.clientCredentialsGrant(await newClient())).rejects.toMatchObject({
    status: 400,
  });
  const path = `/api/oidc/clients/${client.clientMetadata().client_id}`;
  await root.post(`${path}/secret`);
  await expect(oidc.clientCredentialsGrant(client)).rejects.toMatchObject({ status: 401 });
  await root.delete(path);
  expect(await listOrdersStatus(tokens)).toBe(401);
});

test('a logout ends the session in the app, and redirects to the client', async () => {
  const client = await newClient();
  const user = await newUser();
  const { id_token } = await (await authorize(client, user)).redeem();
  const { pathname, search } = oidc.buildEndSessionUrl(client, {
    id_token_hint: id_token,
    post_logout_redirect_uri: CALLBACK,
  });
  const [, xsrf] = /name="xsrf" value="(.+?)"/.exec((await user.get(pathname + search)).body);
  const { headers } = await user.post(
    `${pathname}/confirm`,
    new URLSearchParams({ xsrf, logout: 'yes' }),
  );
  expect(headers.location).toBe(CALLBACK);
  expect((await user.get('/api/account')).status).toBe(401);
});

test('after a rotation a new key signs, and the old one is still published', async () => {
  const published = async () => (await root.get('/oidc/jwks')).body.keys.map(({ kid }) => kid);
  const [old] = await published();
  await root.post('/api/oidc/keys');
  const [current, ...earlier] = await published();
  const { id_token } = await (await authorize(await newClient(), await newUser())).redeem();
  const header = JSON.parse(atob(id_token.split('.')[0]));
  expect(header.kid).toBe(current);
  expect(earlier).toEqual([old]);
});

async function newTenant() {
  const slug = `t-${crypto.randomUUID()}`;
  await root.post('/api/tenants', { slug, name: slug });
  return { slug, admin: root.with({ 'X-Tenant': slug }) };
}

test("a client signs in only its tenant's members", async () => {
  const client = await newClient();
  const user = await newUser();
  const errorOf = async (target, parameters) =>
    (await authorize(target, user, parameters)).url.searchParams.get('error');
  expect(await errorOf(client)).toBeNull();
  expect(await errorOf(await registerClient((await newTenant()).admin, app.url))).toBe(
    'access_denied',
  );

  const { redeem } = await authorize(client, user);
  await root.delete(`/api/members/${user.id}`);
  await expect(redeem()).rejects.toMatchObject(REFUSED);
  expect(await errorOf(client)).toBe('access_denied');
  expect(await errorOf(client, { prompt: 'none' })).toBe('login_required');
});

test('a public client calls the API from its origin, while it exists and its tenant is active', async () => {
  const { slug, admin } = await newTenant();
  const origin = 'https://spa.example.com';
  const preflight = async () => {
    const headers = {
      origin,
      'access-control-request-method': 'GET',
      'access-control-request-headers': 'authorization',
    };
    return (await app.anonymous().request('OPTIONS', '/api/orders', undefined, headers)).headers[
      'access-control-allow-origin'
    ];
  };
  const redirectUris = [CALLBACK, `${origin}/callback`];
  await registerClient(admin, app.url, { redirectUris });
  expect(await preflight(), 'for a client with a secret').toBeUndefined();

  const client = await registerClient(admin, app.url, { redirectUris, isPublic: true });
  expect(await preflight()).toBe(origin);
  const tokens = await (await authorize(client, root)).redeem();
  const { status, headers } = await bearer(tokens).with({ origin }).get('/api/orders');
  expect(status).toBe(200);
  expect(headers['access-control-allow-origin']).toBe(origin);
  expect(headers['access-control-allow-credentials']).toBeUndefined();

  await root.patch(`/api/tenants/${slug}`, { active: false });
  expect(await preflight(), 'in a deactivated tenant').toBeUndefined();
  await expect(authorize(client, root)).rejects.toThrow('400');
  await root.patch(`/api/tenants/${slug}`, { active: true });
  expect(await preflight()).toBe(origin);
  await admin.delete(`/api/oidc/clients/${client.clientMetadata().client_id}`);
  expect(await preflight(), 'for a deleted client').toBeUndefined();
});
