import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { addPasskey } from './authenticator.ts';
import { mailbox } from './mailbox.ts';
import { ssoMock } from './sso-mock.ts';
import { isSignedIn, PASSWORD, tokenOf } from './support.ts';
import { addTotp } from './totp.ts';

const ORIGIN = 'https://app.example.com';
const NEW_PASSWORD = 'chosen by the owner';
const { mailer, provider, tokenFor } = mailbox();
const sso = await ssoMock();
const app = await testApp(import.meta.dirname, {
  provides: [provider],
  environment: { ...sso.environment, MORTISE_PUBLIC_URL: ORIGIN },
});
const post = (path, body, client = app.anonymous()) => client.post(`/api/auth/${path}`, body);
const newEmail = () => `${crypto.randomUUID()}@example.com`;

/** Accepts an invitation whose link was not emailed, and adds a passkey. */
async function claim(email = newEmail()) {
  mailer.reachesPeople = false;
  const { link } = (await app.admin().post('/api/users/invitations', { email })).body;
  const { id } = (
    await post('invitation', { token: tokenOf(link), name: 'Claimant', password: PASSWORD })
  ).body;
  const browser = app.anonymous();
  await post('login', { email, password: PASSWORD }, browser);
  const signsIn = await addPasskey(browser, PASSWORD, ORIGIN);
  const passkeyWorks = () => signsIn(app.anonymous());
  expect(await passkeyWorks()).toBe(true);
  return { id, email, browser, passkeyWorks };
}

async function resetByMail(email) {
  mailer.reachesPeople = true;
  await post('forgot', { email });
  await post('reset', { token: tokenFor(email), password: NEW_PASSWORD });
}

async function mailConfirmation(browser, email) {
  mailer.reachesPeople = true;
  await browser.put('/api/account/email', { email, currentPassword: PASSWORD });
  return { token: tokenFor(email) };
}

async function ssoStatus(email) {
  const browser = app.anonymous();
  const { location } = (await browser.post('/account/outside', {})).headers;
  return (await browser.get(sso.signIn(location, { idToken: { email, email_verified: true } })))
    .status;
}

test("without SMTP, a forced reset reclaims the account, and removes the claimant's passkey and TOTP", async () => {
  const { id, email, browser, passkeyWorks } = await claim();
  await addTotp(browser, PASSWORD);
  const { link } = (await app.admin().post(`/api/users/${id}/reset`)).body;
  await post('reset', { token: tokenOf(link), password: NEW_PASSWORD });
  expect(await passkeyWorks()).toBe(false);
  expect((await post('login', { email, password: NEW_PASSWORD })).body).toMatchObject({
    id,
    emailConfirmed: false,
  });
});

test('an emailed reset reclaims the account only once, and confirms the email address', async () => {
  const { email, passkeyWorks } = await claim();
  await resetByMail(email);
  expect(await passkeyWorks()).toBe(false);

  const owner = app.anonymous();
  expect((await post('login', { email, password: NEW_PASSWORD }, owner)).body).toMatchObject({
    emailConfirmed: true,
  });
  const ownPasskey = await addPasskey(owner, NEW_PASSWORD, ORIGIN);
  await resetByMail(email);
  expect(await ownPasskey(app.anonymous())).toBe(true);
});

test("an owner who follows the claimant's confirmation link gets the account", async () => {
  const { email, browser, passkeyWorks } = await claim();
  await post('confirm', await mailConfirmation(browser, email));
  expect(await isSignedIn(browser)).toBe(false);
  expect(await passkeyWorks()).toBe(false);
  expect((await post('login', { email, password: PASSWORD })).status).toBe(401);
  await post('reset', { token: tokenFor(email), password: NEW_PASSWORD });
  expect((await post('login', { email, password: NEW_PASSWORD })).status).toBe(200);
});

test('a user who confirms in their own session keeps their credentials', async () => {
  const { email, browser, passkeyWorks } = await claim();
  await post('confirm', await mailConfirmation(browser, email), browser);
  await resetByMail(email);
  expect(await passkeyWorks()).toBe(true);
  expect(await ssoStatus(email)).toBe(302);
});

test("a user who changes to somebody else's email address loses the account when its owner resets it", async () => {
  const { email: first, browser, passkeyWorks } = await claim();
  await post('confirm', await mailConfirmation(browser, first), browser);
  const email = newEmail();
  await post('confirm', await mailConfirmation(browser, email));
  expect(await ssoStatus(email)).toBe(403);
  await resetByMail(email);
  expect(await passkeyWorks()).toBe(false);
});

test('every spelling of an email address is one account', async () => {
  const create = (email) =>
    app.admin().post('/api/users', { email, name: 'Max', password: PASSWORD });
  const { id } = (await create('max@xn--mller-kva.de')).body;
  expect((await create('Max@Müller.de')).status).toBe(409);
  expect((await post('login', { email: 'MAX@mu\u0308ller.de', password: PASSWORD })).body.id).toBe(
    id,
  );
  const { items } = (
    await app.admin().get(`/api/users?search=${encodeURIComponent('max@müller.de')}`)
  ).body;
  expect(items).toMatchObject([{ id }]);
});
