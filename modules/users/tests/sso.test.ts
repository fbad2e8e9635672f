import { startTestApp } from '@mortise/testing';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { ssoMock } from './sso-mock.ts';
import { PASSWORD, usersApp } from './support.ts';

const DISCOVERY = '/.well-known/openid-configuration';
const BOTH_METHODS = ['client_secret_post', 'client_secret_basic'];
const mock = await ssoMock();
const environment = { ...mock.environment, MORTISE_SETTING_USERS_REGISTRATION: 'true' };
const { app, newUser } = await usersApp({ environment });
const newEmail = () => `${crypto.randomUUID()}@example.com`;
afterEach(() => {
  Object.assign(mock, { metadata: {}, faults: {} });
  vi.useRealTimers();
});

async function signIn(person, browser = app.anonymous()) {
  const start = await browser.post('/account/outside', {});
  if (!start.headers.location) return { status: start.status };
  const { status } = await browser.get(mock.signIn(start.headers.location, person));
  const { email, name } = (await browser.get('/api/account')).body;
  return { status, email, name };
}

/** Where each provider's documentation puts the claims, and of which type. */
const PROVIDERS = {
  Entra: (email, isVerified) => ({
    idToken: {
      ver: '2.0',
      tid: 'directory',
      name: 'Ada',
      preferred_username: email,
      email,
      xms_edov: isVerified,
    },
    userInfo: { name: 'Ada', email },
  }),
  Cognito: (email, isVerified) => ({
    idToken: { token_use: 'id', 'cognito:username': 'ada', email, email_verified: isVerified },
    userInfo: { username: 'ada', name: 'Ada', email, email_verified: String(isVerified) },
  }),
  'Cognito, federated': (email, isVerified) => ({
    idToken: { token_use: 'id', email, email_verified: String(isVerified) },
    userInfo: { name: 'Ada', email, email_verified: String(isVerified) },
  }),
  Google: (email, isVerified) => ({
    idToken: { azp: 'app', hd: 'example.com', name: 'Ada', email, email_verified: isVerified },
    userInfo: { name: 'Ada', email, email_verified: isVerified },
  }),
  Okta: (email, isVerified) => ({
    idToken: { ver: 1, amr: ['pwd'], name: 'Ada', preferred_username: email, email },
    userInfo: { name: 'Ada', email, email_verified: isVerified },
  }),
};

test.each(Object.keys(PROVIDERS))(
  '%s signs in a verified email address, and no other',
  async (name) => {
    mock.metadata = { token_endpoint_auth_methods_supported: BOTH_METHODS };
    const email = newEmail();
    expect(await signIn(PROVIDERS[name](email, false))).toEqual({ status: 403 });
    expect(await signIn(PROVIDERS[name](email, true))).toEqual({ status: 302, email, name: 'Ada' });
  },
);

test.each([
  ['sends no verification claim', (email) => ({ idToken: { email }, userInfo: { email } })],
  [
    'sends email_verified: false beside xms_edov',
    (email) => ({ idToken: { email, email_verified: false, xms_edov: true } }),
  ],
  [
    'sends the verification claim and the email address separately',
    (email) => ({ idToken: { xms_edov: true }, userInfo: { email } }),
  ],
])('an email address is not verified by a provider that %s', async (_case, personWith) => {
  expect(await signIn(personWith(newEmail()))).toEqual({ status: 403 });
});

test.each([
  { token_endpoint_auth_methods_supported: ['client_secret_basic'] },
  { token_endpoint_auth_methods_supported: ['client_secret_post'] },
  { token_endpoint_auth_methods_supported: undefined, userinfo_endpoint: undefined },
])('discovery decides how the client authenticates: %j', async (metadata) => {
  mock.metadata = metadata;
  const email = newEmail();
  expect(await signIn({ idToken: { email, email_verified: true } })).toMatchObject({ email });
});

test('a wrong client secret is logged as the cause', async () => {
  mock.metadata = { token_endpoint_auth_methods_supported: ['private_key_jwt'] };
  expect(await signIn({})).toEqual({ status: 403 });
  expect(app.logs.findLast(({ step }) => step === 'token').cause).toContain('invalid_client');
});

describe('linking', () => {
  const begin = (user, currentPassword = PASSWORD) =>
    user.post('/account/identities', { currentPassword });
  const link = async (user, person) =>
    user.get(mock.signIn((await begin(user)).headers.location, person));
  const identitiesOf = async (user) => (await user.page('/account/security')).props.identities;

  test('a signed-in user links an identity without a verified email address, and unlinks it', async () => {
    const user = await newUser();
    const other = await newUser();
    const person = { sub: 'linked' };
    expect((await begin(user, 'a wrong password')).status).toBe(422);
    expect((await link(user, person)).headers.location).toBe('/account/security');
    expect(await signIn(person)).toMatchObject({ email: user.email });
    expect((await link(other, person)).status).toBe(409);

    const [{ id }] = await identitiesOf(user);
    expect((await other.delete(`/account/identities/${id}`)).status).toBe(404);
    await user.delete(`/account/identities/${id}`);
    expect(await signIn(person)).toEqual({ status: 403 });
  });

  test('only the session that entered the password can finish linking', async () => {
    const browser = await newUser();
    const callbackPath = mock.signIn((await begin(browser)).headers.location, {});
    await browser.post('/api/auth/login', { email: (await newUser()).email, password: PASSWORD });
    expect((await browser.get(callbackPath)).status).toBe(403);
    expect(await identitiesOf(browser)).toEqual([]);
  });

  test('the only way to sign in cannot be unlinked', async () => {
    const browser = app.anonymous();
    await signIn(PROVIDERS.Google(newEmail(), true), browser);
    const [{ id }] = await identitiesOf(browser);
    expect((await browser.delete(`/account/identities/${id}`)).status).toBe(409);
    expect(await identitiesOf(browser)).toHaveLength(1);
  });
});

describe('an unavailable provider', async () => {
  const { app: shortTimeoutApp } = await usersApp({
    environment: { ...environment, MORTISE_SSO_TIMEOUT_SECONDS: '1' },
  });
  const health = async () => {
    const { status, body } = await shortTimeoutApp.anonymous().get('/health/ready');
    return {
      status,
      report: body.status,
      healthy: body.checks.find(({ name }) => name === 'sso').healthy,
    };
  };
  // A frozen clock, so that only the test decides when a probe is outdated.
  const startedAt = Date.now();
  beforeEach(() => void vi.setSystemTime(startedAt));
  const HEALTHY = { status: 200, report: 'ok', healthy: true };
  const DEGRADED = { status: 200, report: 'degraded', healthy: false };

  test('is called once for many probes, and shows in the health report until it is back', async () => {
    mock.requests.length = 0;
    mock.faults = { [DISCOVERY]: 'drop' };
    for (let probe = 0; probe < 3; probe++) expect(await health()).toEqual(DEGRADED);
    await expect.poll(() => mock.requests).toEqual([DISCOVERY]);
    mock.faults = {};
    vi.setSystemTime(Date.now() + 16_000);
    await expect.poll(health, { timeout: 20_000 }).toEqual(HEALTHY);
  });

  test.each([
    ['discovery', DISCOVERY, 'silent'],
    ['discovery', DISCOVERY, 'drop'],
    ['token', '/token', 'silent'],
    ['token', '/token', 'drop'],
    ['token', '/token', 'fail'],
    ['userinfo', '/userinfo', 'stall'],
  ])('gives 503 and a log line, and then recovers: %s at %s, %s', async (step, path, fault) => {
    const person = PROVIDERS.Okta(newEmail(), true);
    shortTimeoutApp.logs.length = 0;
    mock.faults = { [path]: fault };
    expect(await signIn(person, shortTimeoutApp.anonymous())).toEqual({ status: 503 });
    expect(shortTimeoutApp.logs).toContainEqual(expect.objectContaining({ step, level: 50 }));
    expect(await health()).toEqual(DEGRADED);
    mock.faults = {};
    expect(await signIn(person, shortTimeoutApp.anonymous())).toMatchObject({ name: 'Ada' });
    expect(await health()).toEqual(HEALTHY);
  });
});

test.each([
  [
    { MORTISE_SSO_CLIENT_SECRET: 'secret' },
    /MORTISE_SSO_ISSUER: It is missing, though MORTISE_SSO_CLIENT_SECRET is set. Set it to/,
  ],
  [{ MORTISE_SSO_ISSUER: 'https://sso.example.com' }, /MORTISE_SSO_CLIENT_ID: It is missing/],
  [
    { MORTISE_SSO_ISSUER: 'sso.example.com', MORTISE_SSO_CLIENT_ID: 'app' },
    /MORTISE_SSO_ISSUER: Set it to the SSO provider's issuer URL/,
  ],
])('the variables %j stop the boot', async (variables, message) => {
  await expect(startTestApp(import.meta.dirname, { environment: variables })).rejects.toThrow(
    message,
  );
});
