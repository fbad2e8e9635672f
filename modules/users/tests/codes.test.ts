import { TOTP, URI } from 'otpauth';
import { expect, test } from 'vitest';
import { isSignedIn, PASSWORD, usersApp } from './support.ts';

const { app, newUser, tokenFor } = await usersApp();

async function userWithCodes() {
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

const logIn = async ({ email }, code, password = PASSWORD) =>
  (await app.anonymous().post('/api/auth/login', { email, password, code })).status;

test('a password alone is not enough, and each code works once', async () => {
  const user = await userWithCodes();
  const recovery = ` ${user.recoveryCodes[0].toUpperCase()} `;
  const statuses = [];
  for (const code of [undefined, user.first, user.next, user.next, recovery, recovery])
    statuses.push(await logIn(user, code));
  expect(statuses).toEqual([401, 401, 200, 401, 200, 401]);
});

test('the sign-in page asks for the code before there is a session', async () => {
  const [user, browser] = [await userWithCodes(), app.anonymous()];
  await browser.page('/account/login');
  const asked = await browser.submit('POST', '/account/login', {
    email: user.email,
    password: PASSWORD,
    returnTo: '/account/security',
  });
  expect([asked.component, await isSignedIn(browser)]).toEqual(['users/code', false]);
  expect(
    (await browser.submit('POST', '/account/code', { code: user.first })).props.errors,
  ).toHaveProperty('code');
  expect((await browser.submit('POST', '/account/code', { code: user.next })).url).toBe(
    '/account/security',
  );
});

test('a password reset does not get round the code', async () => {
  const [user, browser] = [await userWithCodes(), app.anonymous()];
  await browser.post('/api/auth/forgot', { email: user.email });
  await browser.post('/api/auth/reset', {
    token: tokenFor(user.email),
    password: 'another password',
  });
  expect([
    await isSignedIn(browser),
    await logIn(user, undefined, 'another password'),
    await logIn(user, user.next, 'another password'),
  ]).toEqual([false, 401, 200]);
});

test('guessing codes locks the account', async () => {
  const user = await userWithCodes();
  for (let guess = 0; guess < 12; guess++) await logIn(user, 'no such code');
  expect(await logIn(user, user.recoveryCodes[0])).toBe(429);
});

test('turning codes off needs the password', async () => {
  const user = await userWithCodes();
  await user.submit('DELETE', '/account/codes', { currentPassword: 'wrong' });
  expect(await logIn(user)).toBe(401);
  await user.submit('DELETE', '/account/codes', { currentPassword: PASSWORD });
  expect(await logIn(user)).toBe(200);
});
