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
  expect([await isSignedIn(first), await isSignedIn(second)]).toEqual([false, true]);
  await client.post('/api/auth/logout');
  expect(await isSignedIn(second)).toBe(false);
});

test('a known and an unknown address get the same answers, up to the lockout', async () => {
  const { email } = await newUser();
  const answers = async (address) => {
    const seen = [];
    for (const password of ['wrong', 'wrong', 'wrong', PASSWORD])
      seen.push({ ...(await logIn(address, password)).body, requestId: 0 });
    return seen;
  };
  const known = await answers(email);
  expect(known.map(({ status }) => status)).toEqual([401, 401, 401, 429]);
  expect(await answers('nobody@example.com')).toEqual(known);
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

test('a session ends when it is idle, and at its age even if it is not', async () => {
  const [idle, busy] = [await newUser(), await newUser()];
  const states = [];
  for (let step = 0; step < 3; step++) {
    minutesLater(110);
    states.push(await isSignedIn(busy));
    if (step === 1) states.push(await isSignedIn(idle));
  }
  expect(states).toEqual([true, true, false, false]);
});

test("a user lists and revokes their own sessions, and nobody else's", async () => {
  const [client, other, phone] = [
    await newUser(),
    await newUser(),
    app.anonymous().with({ 'User-Agent': 'Phone' }),
  ];
  await logIn(client.email, PASSWORD, phone);
  const sessions = (await client.get('/api/account/sessions')).body;
  expect(sessions).toMatchObject([{ device: 'Phone', isCurrent: false }, { isCurrent: true }]);
  expect((await other.delete(`/api/account/sessions/${sessions[0].id}`)).status).toBe(404);
  await client.delete(`/api/account/sessions/${sessions[0].id}`);
  expect([await isSignedIn(phone), await isSignedIn(client)]).toEqual([false, true]);
});

test('the return address stays on the site', async () => {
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
