import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CredentialKind, credentialKind, every, Secrets } from '@mortise/core';
import { currentKnex } from '@mortise/db';
import { Members } from '@mortise/tenants/contracts';
import { testApp } from '@mortise/testing';
import * as oidc from 'openid-client';
import { expect, test } from 'vitest';
import { authorize, registerClient } from '../../../modules/oidc/tests/support.ts';
import { addPasskey } from '../../../modules/users/tests/authenticator.ts';
import { mailbox } from '../../../modules/users/tests/mailbox.ts';
import { ssoMock } from '../../../modules/users/tests/sso-mock.ts';
import { addTotp } from '../../../modules/users/tests/totp.ts';
import { newTenant, PASSWORD, signIn } from './people.ts';

const feeds = new Set();
const calendar = {
  name: 'calendar',
  provides: [
    credentialKind({
      name: 'calendar.feed',
      survives: ['passwordChanged'],
      revoke: ({ userId }) => feeds.delete(userId),
    }),
  ],
};
const { mailer, provider, tokenFor } = mailbox();
const sso = await ssoMock();
const app = await testApp(import.meta.dirname, {
  with: [calendar],
  provides: [provider],
  environment: sso.environment,
});
const root = await signIn(app, 'admin@example.com');
for (const key of ['users.signIn', 'users.mail'])
  await root.put(`/api/rate-limits/${key}`, { limit: 100_000, seconds: 60 });

const PERMISSIONS = ['orders.view', 'api-tokens.use', 'tenants.manageMembers', 'file-storage.*'];
const newEmail = () => `${crypto.randomUUID()}@example.com`;
const succeeds = async (request) => (await request).status === 200;
const resolves = (promise) =>
  promise.then(
    () => true,
    () => false,
  );
const listsOrders = (token) =>
  succeeds(
    app
      .anonymous()
      .with({ authorization: `Bearer ${token}` })
      .get('/api/orders'),
  );
const opens = (page, token) => async () =>
  !!(await app.anonymous().page(`/account/${page}?token=${token}`)).props.link;
// A passkey needs a hostname.
const origin = app.url.replace('127.0.0.1', 'localhost');
const atHostname = (browser) => browser.with({}, origin);

async function invite(inviter, email) {
  await inviter.post('/api/members/invitations', { email });
  return tokenFor(email);
}

/** Each issues a credential, and returns a function that says whether it works. */
const CREDENTIALS = {
  Session: {
    kind: 'users.session',
    async issue({ user }) {
      const other = await signIn(app, user.email);
      return () => succeeds(other.get('/api/account'));
    },
  },
  'Reset or confirmation link': {
    kind: 'users.mailed-link',
    async issue({ user }) {
      const email = newEmail();
      await user.put('/api/account/email', { email, currentPassword: PASSWORD });
      return opens('confirm', tokenFor(email));
    },
  },
  'API token': {
    kind: 'api-tokens.token',
    async issue({ user }) {
      const { body } = await user.post('/api/tokens', { name: 'CI', permissions: ['orders.view'] });
      return () => listsOrders(body.token);
    },
  },
  'OIDC grant and its tokens': {
    kind: 'oidc.grant',
    async issue({ user, admin }) {
      const client = await registerClient(admin, app.url);
      let tokens = await (await authorize(client, user)).redeem();
      return async () => {
        const hasAccess = await listsOrders(tokens.access_token);
        const next = await oidc.refreshTokenGrant(client, tokens.refresh_token).catch(() => {});
        expect(!!next, 'the refresh token is revoked together with the access token').toBe(
          hasAccess,
        );
        tokens = next ?? tokens;
        return hasAccess;
      };
    },
  },
  'OIDC client': {
    async issue({ admin }) {
      const client = await registerClient(admin, app.url, { actsAlone: true });
      return () => resolves(oidc.clientCredentialsGrant(client, { scope: 'orders.view' }));
    },
  },
  'Invitation by the user': {
    kind: 'users.sent-invitation',
    issue: async ({ user }) => opens('invitation', await invite(user, newEmail())),
  },
  'Invitation for the user': {
    kind: 'users.received-invitation',
    issue: async ({ user, admin }) => opens('invitation', await invite(admin, user.email)),
  },
  'File link': {
    kind: 'file-storage.link',
    async issue({ user }) {
      const { body } = await user.post(`/api/files/${await upload(user)}/link`, {});
      return () => succeeds(app.anonymous().get(body.link.replace(app.url, '')));
    },
  },
  Passkey: {
    kind: 'users.passkey',
    async issue({ user }) {
      const browser = atHostname(app.anonymous());
      await browser.post('/api/auth/login', { email: user.email, password: PASSWORD });
      const canSignIn = await addPasskey(browser, PASSWORD, origin);
      return () => canSignIn(atHostname(app.anonymous()));
    },
  },
  'SSO identity': {
    kind: 'users.sso-identity',
    async issue({ user, recoveryCodes }) {
      const signInAtProvider = async (browser, path) => {
        const { headers } = await browser.post(path, { currentPassword: PASSWORD });
        return browser.get(sso.signIn(headers.location, { sub: user.id }));
      };
      await signInAtProvider(user, '/account/identities');
      return async () => {
        const browser = app.anonymous();
        const { headers } = await signInAtProvider(browser, '/account/outside');
        if (headers.location === '/account/code')
          await browser.post('/account/code', { code: recoveryCodes.pop() });
        return succeeds(browser.get('/api/account'));
      };
    },
  },
  'TOTP and recovery codes': {
    kind: 'users.totp',
    async issue({ user, recoveryCodes }) {
      recoveryCodes.push(...(await addTotp(user, PASSWORD)));
      const has = (table) => currentKnex('users')(table).where({ userId: user.id }).first();
      return () =>
        app.run(
          async () => !!((await has('users.code_app')) ?? (await has('users.recovery_code'))),
        );
    },
  },
  'Calendar feed': {
    kind: 'calendar.feed',
    issue({ user }) {
      feeds.add(user.id);
      return () => feeds.has(user.id);
    },
  },
};

async function upload(user) {
  const form = new FormData();
  form.set('file', new File(['Notes'], 'notes.txt'));
  return (await user.post('/api/files', form)).body.id;
}

async function resetByMail({ user: { email } }) {
  await app.anonymous().post('/api/auth/forgot', { email });
  return app
    .anonymous()
    .post('/api/auth/reset', { token: tokenFor(email), password: 'a new password' });
}

async function admit({ slug, admin, user }) {
  await app.run(() => app.get(Members).add(user.id), slug);
  await admin.put(`/api/permissions/users/${user.id}`, { permissions: PERMISSIONS });
}

const EVENTS = {
  'Password change': {
    trigger: ({ user }) =>
      user.put('/api/account/password', { currentPassword: PASSWORD, password: 'a new password' }),
  },
  Reset: { trigger: resetByMail },
  'Forced reset': { trigger: ({ user }) => root.post(`/api/users/${user.id}/reset`) },
  Reclaim: { trigger: resetByMail, isEmailUnconfirmed: true },
  Lock: {
    trigger: ({ user }) => root.patch(`/api/users/${user.id}`, { status: 'locked' }),
    undo: ({ user }) => root.patch(`/api/users/${user.id}`, { status: 'active' }),
  },
  Removal: { trigger: ({ user, admin }) => admin.delete(`/api/members/${user.id}`), undo: admit },
  Deactivation: {
    trigger: ({ slug }) => root.patch(`/api/tenants/${slug}`, { active: false }),
    undo: ({ slug }) => root.patch(`/api/tenants/${slug}`, { active: true }),
  },
  Deletion: { trigger: ({ user }) => user.delete('/api/account', { currentPassword: PASSWORD }) },
};

async function newScenario({ isEmailUnconfirmed = false, user } = {}) {
  const slug = `t-${crypto.randomUUID()}`;
  await root.post('/api/tenants', { slug, name: slug });
  const admin = root.with({ 'X-Tenant': slug });
  const email = newEmail();
  if (!user) {
    mailer.reachesPeople = !isEmailUnconfirmed;
    const token = await invite(admin, email);
    mailer.reachesPeople = true;
    await app.anonymous().post('/api/auth/invitation', { token, name: 'Ada', password: PASSWORD });
  }
  const scenario = { slug, admin, user: user ?? (await signIn(app, email)), recoveryCodes: [] };
  await admit(scenario);
  return scenario;
}

async function issue(scenario, names = Object.keys(CREDENTIALS)) {
  const probes = new Map();
  for (const name of names) probes.set(name, await CREDENTIALS[name].issue(scenario));
  return async function working() {
    const found = [];
    for (const [name, works] of probes) if (await works()) found.push(name);
    return found;
  };
}

const guide = readFileSync(join(import.meta.dirname, '../../../docs/credentials.md'), 'utf8');
const [header, _separator, ...documented] = /^\| Credential .*?\n\n/ms
  .exec(guide)[0]
  .trim()
  .split('\n')
  .map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
const events = header.slice(1);
const rows = [
  ...documented,
  ['Calendar feed', 'stays', 'ends', 'ends', 'ends', 'ends', 'ends', 'stays', 'ends'],
];

test('the table has a row for every kind of credential that a module provides', () => {
  const provided = app.get(every(CredentialKind)).map(({ name }) => name);
  expect(rows.flatMap(([name]) => CREDENTIALS[name].kind ?? []).sort()).toEqual(provided.sort());
  expect(events).toEqual(Object.keys(EVENTS));
});

test.each(events)('%s affects each credential as the table in the docs says', async (name) => {
  const { trigger, undo, isEmailUnconfirmed } = EVENTS[name];
  const scenario = await newScenario({ isEmailUnconfirmed });
  const working = await issue(scenario);
  expect(await working()).toEqual(Object.keys(CREDENTIALS));

  expect((await trigger(scenario)).status).toBeLessThan(300);
  const meanwhile = await working();
  await undo?.(scenario);
  const afterwards = undo ? await working() : meanwhile;
  const outcomeOf = (credential) => {
    if (meanwhile.includes(credential)) return 'stays';
    return afterwards.includes(credential) ? 'pauses' : 'ends';
  };
  const found = Object.keys(CREDENTIALS).map((credential) => [credential, outcomeOf(credential)]);
  const expected = rows.map(([credential, ...cells]) => [credential, cells[events.indexOf(name)]]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
});

test('removing a member spares credentials for other tenants, and those issued after rejoining', async () => {
  const names = [
    'API token',
    'OIDC grant and its tokens',
    'Invitation by the user',
    'Invitation for the user',
    'File link',
  ];
  const home = await newScenario();
  const workingAtHome = await issue(home, names);
  const away = await newScenario({ user: home.user });
  await EVENTS.Removal.trigger(away);
  expect(await workingAtHome()).toEqual(names);

  await EVENTS.Removal.trigger(home);
  await admit(home);
  const workingAfterReturn = await issue(home, names);
  expect(await workingAfterReturn()).toEqual(names);
});

test('a token that 0.1.0 did not delete at a removal or a lock stays invalid when the user returns', async () => {
  const scenario = await newScenario();
  const { slug, admin, user } = scenario;
  const beforeRemoval = await issue(scenario, ['API token']);
  await app.run(
    () => currentKnex('tenants')('tenants.membership').where({ userId: user.id }).delete(),
    slug,
  );
  await app.restart({ PORT: new URL(app.url).port });
  await user.put('/api/auth/invitation', { token: await invite(admin, user.email) });
  expect(await beforeRemoval()).toEqual([]);

  const beforeLock = await issue(scenario, ['API token']);
  expect(await beforeLock()).toEqual(['API token']);
  await app.run(() =>
    currentKnex('users')('users.user').where({ id: user.id }).update({ status: 'locked' }),
  );
  await EVENTS.Lock.undo(scenario);
  expect(await beforeLock()).toEqual([]);
});

test('a file link from 0.1.0 works until its tenant is deactivated', async () => {
  const scenario = await newScenario();
  const content = { id: await upload(scenario.user), tenantId: scenario.slug };
  const token = await app.get(Secrets).seal('file-storage.link', content, 3600);
  const download = () => app.anonymous().get(`/api/files/shared?token=${token}`);
  expect((await download()).body).toBe('Notes');
  await EVENTS.Deactivation.trigger(scenario);
  expect((await download()).status).toBe(404);
});

test("a tenant's only admin cannot delete their account until there is another", async () => {
  const { slug, admin, role, member } = await newTenant(app, root, ['*']);
  const leave = () => member.delete('/api/account', { currentPassword: PASSWORD });
  expect(await leave()).toMatchObject({
    status: 409,
    body: { detail: expect.stringContaining(slug) },
  });
  expect((await member.get('/api/members')).status).toBe(200);

  const { body } = await admin.post('/api/users', {
    email: newEmail(),
    name: 'Successor',
    password: PASSWORD,
  });
  await admin.put(`/api/permissions/users/${body.id}`, { roleIds: [role.id] });
  expect((await leave()).status).toBe(204);
});
