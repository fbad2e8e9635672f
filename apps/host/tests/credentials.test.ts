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
const origin = app.address.replace('127.0.0.1', 'localhost');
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
      const client = await registerClient(admin, app.address);
      let tokens = await (await authorize(client, user)).redeem();
      return async () => {
        const hasAccess = await listsOrders(tokens.access_token);
        const next = await oidc.refreshTokenGrant(client, tokens.refresh_token).catch(() => {});
        expect(!!next, 'the refresh token goes with the access token').toBe(hasAccess);
        tokens = next ?? tokens;
        return hasAccess;
      };
    },
  },
  'OIDC client': {
    async issue({ admin }) {
      const client = await registerClient(admin, app.address, { actsAlone: true });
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
      return () => succeeds(app.anonymous().get(body.link.replace(app.address, '')));
    },
  },
  Passkey: {
    kind: 'users.passkey',
    async issue({ user }) {
      const browser = atHostname(app.anonymous());
      await browser.post('/api/auth/login', { email: user.email, password: PASSWORD });
      const signsIn = await addPasskey(browser, PASSWORD, origin);
      return () => signsIn(atHostname(app.anonymous()));
    },
  },
  'SSO identity': {
    kind: 'users.sso-identity',
    async issue({ user, recoveryCodes }) {
      const comeBack = async (browser, path) => {
        const { headers } = await browser.post(path, { currentPassword: PASSWORD });
        return browser.get(sso.signIn(headers.location, { sub: user.id }));
      };
      await comeBack(user, '/account/identities');
      return async () => {
        const browser = app.anonymous();
        const { headers } = await comeBack(browser, '/account/outside');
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
    happen: ({ user }) =>
      user.put('/api/account/password', { currentPassword: PASSWORD, password: 'a new password' }),
  },
  Reset: { happen: resetByMail },
  'Forced reset': { happen: ({ user }) => root.post(`/api/users/${user.id}/reset`) },
  Reclaim: { happen: resetByMail, isUnproven: true },
  Lock: {
    happen: ({ user }) => root.patch(`/api/users/${user.id}`, { status: 'locked' }),
    undo: ({ user }) => root.patch(`/api/users/${user.id}`, { status: 'active' }),
  },
  Removal: { happen: ({ user, admin }) => admin.delete(`/api/members/${user.id}`), undo: admit },
  Deactivation: {
    happen: ({ slug }) => root.patch(`/api/tenants/${slug}`, { active: false }),
    undo: ({ slug }) => root.patch(`/api/tenants/${slug}`, { active: true }),
  },
  Deletion: { happen: ({ user }) => user.delete('/api/account', { currentPassword: PASSWORD }) },
};

async function newSetting({ isUnproven = false, user } = {}) {
  const slug = `t-${crypto.randomUUID()}`;
  await root.post('/api/tenants', { slug, name: slug });
  const admin = root.with({ 'X-Tenant': slug });
  const email = newEmail();
  if (!user) {
    mailer.reachesPeople = !isUnproven;
    const token = await invite(admin, email);
    mailer.reachesPeople = true;
    await app.anonymous().post('/api/auth/invitation', { token, name: 'Ada', password: PASSWORD });
  }
  const setting = { slug, admin, user: user ?? (await signIn(app, email)), recoveryCodes: [] };
  await admit(setting);
  return setting;
}

async function issue(setting, names = Object.keys(CREDENTIALS)) {
  const probes = new Map();
  for (const name of names) probes.set(name, await CREDENTIALS[name].issue(setting));
  return async function working() {
    const found = [];
    for (const [name, works] of probes) if (await works()) found.push(name);
    return found;
  };
}

const guide = readFileSync(join(import.meta.dirname, '../../../docs/credentials.md'), 'utf8');
const [[, ...events], , ...documented] = /^\| Credential .*?\n\n/ms
  .exec(guide)[0]
  .trim()
  .split('\n')
  .map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
const rows = [
  ...documented,
  ['Calendar feed', 'stays', 'ends', 'ends', 'ends', 'ends', 'ends', 'stays', 'ends'],
];

test('the table has a row for every kind of credential that a module provides', () => {
  const provided = app.get(every(CredentialKind)).map(({ name }) => name);
  expect(rows.flatMap(([name]) => CREDENTIALS[name].kind ?? []).sort()).toEqual(provided.sort());
  expect(events).toEqual(Object.keys(EVENTS));
});

test.each(events)('%s does to each credential what the table says', async (name) => {
  const { happen, undo, isUnproven } = EVENTS[name];
  const setting = await newSetting({ isUnproven });
  const working = await issue(setting);
  expect(await working()).toEqual(Object.keys(CREDENTIALS));

  expect((await happen(setting)).status).toBeLessThan(300);
  const meanwhile = await working();
  await undo?.(setting);
  const afterwards = undo ? await working() : meanwhile;
  const fateOf = (credential) => {
    if (meanwhile.includes(credential)) return 'stays';
    return afterwards.includes(credential) ? 'pauses' : 'ends';
  };
  const found = Object.keys(CREDENTIALS).map((credential) => [credential, fateOf(credential)]);
  const expected = rows.map(([credential, ...cells]) => [credential, cells[events.indexOf(name)]]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
});

test('a removal leaves what is for other tenants, and what is issued after a return', async () => {
  const names = [
    'API token',
    'OIDC grant and its tokens',
    'Invitation by the user',
    'Invitation for the user',
    'File link',
  ];
  const home = await newSetting();
  const workingAtHome = await issue(home, names);
  const away = await newSetting({ user: home.user });
  await EVENTS.Removal.happen(away);
  expect(await workingAtHome()).toEqual(names);

  await EVENTS.Removal.happen(home);
  await admit(home);
  expect(await (await issue(home, names))()).toEqual(names);
});

test('a token that a removal or a lock under the first release left does not revive', async () => {
  const setting = await newSetting();
  const { slug, admin, user } = setting;
  const beforeRemoval = await issue(setting, ['API token']);
  await app.run(
    () => currentKnex('tenants')('tenants.membership').where({ userId: user.id }).delete(),
    slug,
  );
  await app.restart({ PORT: new URL(app.address).port });
  await user.put('/api/auth/invitation', { token: await invite(admin, user.email) });
  expect(await beforeRemoval()).toEqual([]);

  const beforeLock = await issue(setting, ['API token']);
  expect(await beforeLock()).toEqual(['API token']);
  await app.run(() =>
    currentKnex('users')('users.user').where({ id: user.id }).update({ status: 'locked' }),
  );
  await EVENTS.Lock.undo(setting);
  expect(await beforeLock()).toEqual([]);
});

test('a file link of the first release works until its tenant is deactivated', async () => {
  const setting = await newSetting();
  const content = { id: await upload(setting.user), tenantId: setting.slug };
  const token = await app.get(Secrets).seal('file-storage.link', content, 3600);
  const download = () => app.anonymous().get(`/api/files/shared?token=${token}`);
  expect((await download()).body).toBe('Notes');
  await EVENTS.Deactivation.happen(setting);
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
    name: 'Heir',
    password: PASSWORD,
  });
  await admin.put(`/api/permissions/users/${body.id}`, { roleIds: [role.id] });
  expect((await leave()).status).toBe(204);
});
