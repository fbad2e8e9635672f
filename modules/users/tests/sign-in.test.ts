import { expect, onTestFinished, test, vi } from 'vitest';
import { Session } from '../src/models/session.ts';
import { User } from '../src/models/user.ts';
import { isSignedIn, PASSWORD, usersApp } from './support.ts';

const { app, logIn, newUser } = await usersApp({
  environment: {
    MORTISE_SETTING_USERS_LOCKOUT_ATTEMPTS: '3',
    MORTISE_SETTING_USERS_LOCKOUT_MINUTES: '2',
    MORTISE_SETTING_USERS_SESSION_HOURS: '5',
    MORTISE_SETTING_USERS_IDLE_HOURS: '2',
  },
});
const sessionCookie = ({ headers }) =>
  headers['set-cookie'].find((cookie) => cookie.startsWith('mortise_session'));

function minutesLater(minutes) {
  vi.setSystemTime(Date.now() + minutes * 60_000);
  onTestFinished(() => vi.useRealTimers());
}

test('passwords and session tokens are stored as hashes', async () => {
  const { id, email } = await newUser();
  const cookie = sessionCookie(await logIn(` ${email.toUpperCase()} `));
  expect(cookie).toMatch(/samesite=lax.*httponly/);
  expect((await app.run(() => User.query().findById(id))).passwordHash).toMatch(/^\$argon2id\$/);
  expect(JSON.stringify(await app.run(() => Session.query()))).not.toContain(
    /=([^;]+)/.exec(cookie)[1],
  );
});

test('a sign-in replaces the session, and a sign-out ends it on the server', async () => {
  const client = await newUser();
  const copyOf = (response) =>
    app.anonymous().with({ cookie: sessionCookie(response).split(';')[0] });
  const first = copyOf(await logIn(client.email, PASSWORD, client));
  const second = copyOf(await logIn(client.email, PASSWORD, client));
  expect(await isSignedIn(first)).toBe(false);
  expect(await isSignedIn(second)).toBe(true);
  await client.post('/api/auth/logout');
  expect(await isSignedIn(second)).toBe(false);
});

test('a known and an unknown email address get the same responses, up to the lockout', async () => {
  const { email } = await newUser();
  const responsesFor = async (attemptedEmail) => {
    const seen = [];
    for (const password of ['wrong', 'wrong', 'wrong', PASSWORD]) {
      const { requestId: _requestId, ...body } = (await logIn(attemptedEmail, password)).body;
      seen.push(body);
    }
    return seen;
  };
  const known = await responsesFor(email);
  expect(known.map(({ status }) => status)).toEqual([401, 401, 401, 429]);
  expect(await responsesFor('nobody@example.com')).toEqual(known);
  minutesLater(3);
  expect((await logIn(email)).status).toBe(200);
});

test('parallel guesses all count, and an admin can lift the lockout', async () => {
  const { id, email } = await newUser();
  await Promise.all(Array.from({ length: 8 }, () => logIn(email, 'wrong')));
  expect((await logIn(email)).status).toBe(429);
  await app.admin().patch(`/api/users/${id}`, { status: 'active' });
  expect((await logIn(email)).status).toBe(200);
});

test('a session ends when it is idle, and at its maximum age even if it is in use', async () => {
  const idle = await newUser();
  const busy = await newUser();
  minutesLater(110);
  expect(await isSignedIn(busy)).toBe(true);
  minutesLater(110);
  expect(await isSignedIn(busy)).toBe(true);
  expect(await isSignedIn(idle)).toBe(false);
  minutesLater(110);
  expect(await isSignedIn(busy)).toBe(false);
});

test("a user lists and revokes their own sessions, and nobody else's", async () => {
  const client = await newUser();
  const other = await newUser();
  const phone = app.anonymous().with({ 'User-Agent': 'Phone' });
  await logIn(client.email, PASSWORD, phone);
  const sessions = (await client.get('/api/account/sessions')).body;
  expect(sessions).toMatchObject([{ device: 'Phone', isCurrent: false }, { isCurrent: true }]);
  expect((await other.delete(`/api/account/sessions/${sessions[0].id}`)).status).toBe(404);
  await client.delete(`/api/account/sessions/${sessions[0].id}`);
  expect(await isSignedIn(phone)).toBe(false);
  expect(await isSignedIn(client)).toBe(true);
});

test('returnTo cannot redirect to another site', async () => {
  const { email } = await newUser();
  for (const [returnTo, location] of [
    ['/account?a=1', '/account?a=1'],
    ['//elsewhere.example', '/'],
  ]) {
    expect(
      (await app.anonymous().post('/account/login', { email, password: PASSWORD, returnTo }))
        .headers.location,
    ).toBe(location);
  }
});
