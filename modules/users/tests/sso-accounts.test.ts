import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { afterAll, expect, test } from 'vitest';
import { TotpSecret } from '../src/models/factors.ts';
import { User } from '../src/models/user.ts';
import { isSignedIn, usersApp } from './support.ts';

const server = createServer().listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => server.close().closeAllConnections());
const issuer = `http://127.0.0.1:${server.address().port}`;
const { app, newUser } = await usersApp({
  environment: {
    MORTISE_SSO_ISSUER: issuer,
    MORTISE_SSO_CLIENT_ID: 'app',
    MORTISE_SSO_CLIENT_SECRET: 'secret',
    MORTISE_SSO_NAME: 'Company',
  },
});

let person = {};
const provider = new Provider(issuer, {
  clients: [
    {
      client_id: 'app',
      client_secret: 'secret',
      token_endpoint_auth_method: 'client_secret_post',
      redirect_uris: [`${app.url}/account/outside/callback`],
    },
  ],
  claims: { email: ['email', 'email_verified'], profile: ['name'] },
  features: { devInteractions: { enabled: false } },
  findAccount: (_ctx, accountId) => ({ accountId, claims: () => person }),
});
server.on('request', async (request, response) => {
  if (!request.url.startsWith('/interaction/')) return provider.callback()(request, response);
  const grant = new provider.Grant({ accountId: person.sub, clientId: 'app' });
  grant.addOIDCScope('openid email profile');
  await provider.interactionFinished(request, response, {
    login: { accountId: person.sub },
    consent: { grantId: await grant.save() },
  });
});

async function callbackPathFor(browser, claims) {
  person = { sub: crypto.randomUUID(), email_verified: true, ...claims };
  const atProvider = app.anonymous().with({}, issuer);
  let url = new URL((await browser.post('/account/outside', {})).headers.location);
  while (url.origin === issuer)
    url = new URL((await atProvider.get(url.pathname + url.search)).headers.location, url);
  return url.pathname + url.search;
}

async function signInWithSso(claims) {
  const browser = app.anonymous();
  const { headers } = await browser.get(await callbackPathFor(browser, claims));
  return { next: headers.location, email: (await browser.get('/api/account')).body.email };
}

async function newAccount({ emailConfirmed }) {
  const user = await newUser();
  await app.run(() => User.query().findById(user.id).patch({ emailConfirmed }));
  return user;
}

test('an email address that both sides have verified links the accounts, and the link survives its change', async () => {
  const { email } = await newAccount({ emailConfirmed: true });
  expect((await app.anonymous().page('/account/login')).props).toMatchObject({
    outside: 'Company',
  });
  expect((await signInWithSso({ sub: 'known', email: email.toUpperCase() })).email).toBe(email);
  expect((await signInWithSso({ sub: 'known', email: 'moved@example.com' })).email).toBe(email);
});

test('an email address that either side has not verified links no account', async () => {
  const confirmed = await newAccount({ emailConfirmed: true });
  expect(
    (await signInWithSso({ email: confirmed.email, email_verified: false })).email,
  ).toBeUndefined();
  const unconfirmed = await newAccount({ emailConfirmed: false });
  expect((await signInWithSso({ email: unconfirmed.email })).email).toBeUndefined();
});

test('the second factor is still asked for', async () => {
  const { id, email } = await newAccount({ emailConfirmed: true });
  await app.run(() => TotpSecret.query().insert({ userId: id, lastStep: 0, sealedSecret: '' }));
  expect(await signInWithSso({ email })).toEqual({ next: '/account/code', email: undefined });
});

test('the callback works only in the browser that started the sign-in', async () => {
  const { email } = await newAccount({ emailConfirmed: true });
  const path = await callbackPathFor(app.anonymous(), { email });
  const other = app.anonymous();
  await other.post('/account/outside', {});
  await other.get(path);
  expect(await isSignedIn(other)).toBe(false);
});

test('an unknown user gets an account only while registration is on', async () => {
  expect((await signInWithSso({ email: 'new@example.com' })).email).toBeUndefined();
  await app.restart({
    PORT: new URL(app.url).port,
    MORTISE_SETTING_USERS_REGISTRATION: 'true',
  });
  expect((await signInWithSso({ email: 'new@example.com' })).email).toBe('new@example.com');
});
