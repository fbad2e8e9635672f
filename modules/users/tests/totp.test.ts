import { TOTP, URI } from 'otpauth';
import { expect, test } from 'vitest';
import { isSignedIn, PASSWORD, usersApp } from './support.ts';

const { app, newUser, tokenFor } = await usersApp();

async function userWithTotp() {
  const user = await newUser();
  await user.page('/account/security');
  const { uri, setUp } = (
    await user.submit('POST', '/account/codes', { currentPassword: PASSWORD })
  ).flash;
  const totp = URI.parse(uri);
  const first = totp.generate();
  const { recoveryCodes } = (await user.submit('PUT', '/account/codes', { setUp, code: first }))
    .flash;
  const next = totp.generate({ timestamp: Date.now() + TOTP.defaults.period * 1000 });
  return Object.assign(user, { first, next, recoveryCodes: recoveryCodes.split(' ') });
}

const logIn = async ({ email }, { code, password = PASSWORD } = {}) =>
  (await app.anonymous().post('/api/auth/login', { email, password, code })).status;

test('a password alone is not enough, and each code works once', async () => {
  const user = await userWithTotp();
  const recovery = ` ${user.recoveryCodes[0].toUpperCase()} `;
  expect(await logIn(user), 'without a code').toBe(401);
  expect(await logIn(user, { code: user.first }), 'the code used at enrollment').toBe(401);
  expect(await logIn(user, { code: user.next }), 'a new code').toBe(200);
  expect(await logIn(user, { code: user.next }), 'that code again').toBe(401);
  expect(await logIn(user, { code: recovery }), 'a recovery code').toBe(200);
  expect(await logIn(user, { code: recovery }), 'that recovery code again').toBe(401);
});

test('the sign-in page asks for the code before there is a session', async () => {
  const user = await userWithTotp();
  const browser = app.anonymous();
  await browser.page('/account/login');
  const asked = await browser.submit('POST', '/account/login', {
    email: user.email,
    password: PASSWORD,
    returnTo: '/account/security',
  });
  expect(asked.component).toBe('users/code');
  expect(await isSignedIn(browser)).toBe(false);
  expect(
    (await browser.submit('POST', '/account/code', { code: user.first })).props.errors,
  ).toHaveProperty('code');
  expect((await browser.submit('POST', '/account/code', { code: user.next })).url).toBe(
    '/account/security',
  );
});

test('a password reset does not bypass two-factor authentication', async () => {
  const user = await userWithTotp();
  const browser = app.anonymous();
  await browser.post('/api/auth/forgot', { email: user.email });
  const password = 'another password';
  await browser.post('/api/auth/reset', { token: tokenFor(user.email), password });
  expect(await isSignedIn(browser)).toBe(false);
  expect(await logIn(user, { password })).toBe(401);
  expect(await logIn(user, { password, code: user.next })).toBe(200);
});

test('guessing codes locks the account', async () => {
  const user = await userWithTotp();
  for (let guess = 0; guess < 12; guess++) await logIn(user, { code: 'no such code' });
  expect(await logIn(user, { code: user.recoveryCodes[0] })).toBe(429);
});

test('turning TOTP off needs the password', async () => {
  const user = await userWithTotp();
  await user.submit('DELETE', '/account/codes', { currentPassword: 'wrong' });
  expect(await logIn(user)).toBe(401);
  await user.submit('DELETE', '/account/codes', { currentPassword: PASSWORD });
  expect(await logIn(user)).toBe(200);
});
