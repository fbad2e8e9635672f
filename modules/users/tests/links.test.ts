import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Link } from '../src/models/link.ts';
import { isSignedIn, PASSWORD, tokenOf, usersApp } from './support.ts';

describe('with mail', async () => {
  const { app, logIn, newUser, mailsTo, tokenFor } = await usersApp({
    environment: {
      MORTISE_SETTING_USERS_REGISTRATION: 'true',
      MORTISE_PUBLIC_URL: 'https://app.example.com/',
    },
  });
  const post = (path, body) =>
    app.anonymous().with({ host: 'forged.example' }).post(`/api/auth/${path}`, body);

  test('a reset link works once, is stored hashed, and ends every session', async () => {
    const client = await newUser();
    expect((await post('forgot', { email: client.email })).status).toBe(204);
    expect((await post('forgot', { email: 'nobody@example.com' })).status).toBe(204);
    const token = tokenFor(client.email);
    expect(mailsTo(client.email)[0].data.link).toBe(
      `https://app.example.com/account/reset?token=${token}`,
    );
    expect(JSON.stringify(await app.run(() => Link.query()))).not.toContain(token);
    expect((await post('confirm', { token })).status).toBe(422);

    const attempts = await Promise.all(
      [1, 2, 3].map(() => post('reset', { token, password: 'another password' })),
    );
    expect(attempts.map(({ status }) => status).sort()).toEqual([204, 422, 422]);
    expect(await isSignedIn(client)).toBe(false);
    expect((await logIn(client.email, 'another password')).status).toBe(200);
  });

  test('a link stops working when a newer one is sent, and when it expires', async () => {
    const { email } = await newUser();
    await post('forgot', { email });
    const older = tokenFor(email);
    await post('forgot', { email });
    expect((await post('reset', { token: older, password: PASSWORD })).status).toBe(422);
    vi.setSystemTime(Date.now() + 61 * 60_000);
    onTestFinished(() => vi.useRealTimers());
    expect((await post('reset', { token: tokenFor(email), password: PASSWORD })).status).toBe(422);
  });

  test('registration creates an account only through the emailed link, and reveals no existing one', async () => {
    const { email: known } = await newUser();
    for (const email of [known, 'new@example.com'])
      expect((await post('register', { email })).status).toBe(204);
    expect(mailsTo(known)).toMatchObject([{ template: 'users/already-registered' }]);
    const { body } = await post('invitation', {
      token: tokenFor('new@example.com'),
      name: 'New',
      password: PASSWORD,
      isAdmin: true,
    });
    expect(body).toMatchObject({ email: 'new@example.com', emailConfirmed: true, isAdmin: false });
  });

  test('an admin never sees a link that can be sent by email', async () => {
    expect(
      (await app.admin().post('/api/users/invitations', { email: 'guest@example.com' })).body,
    ).toEqual({});
  });
});

describe('without mail', async () => {
  const { app, logIn, newUser } = await usersApp({ withMail: false });
  const invite = async (email) =>
    tokenOf((await app.admin().post('/api/users/invitations', { email })).body.link);

  test('registration is off by default', async () => {
    expect(
      (await app.anonymous().post('/api/auth/register', { email: 'new@example.com' })).status,
    ).toBe(404);
    await app.anonymous().page('/account/register', 'core/error');
  });

  test('an admin copies the invitation, which confirms no email address', async () => {
    const token = await invite('guest@example.com');
    const { body } = await app
      .anonymous()
      .post('/api/auth/invitation', { token, name: 'Guest', password: PASSWORD });
    expect(body.emailConfirmed).toBe(false);
    expect((await logIn('guest@example.com')).status).toBe(200);
  });

  test('an invitation cannot take over an existing account, and works only for its email address', async () => {
    const owner = await newUser();
    const other = await newUser();
    const token = await invite(owner.email);
    const takeover = await app
      .anonymous()
      .post('/api/auth/invitation', { token, name: 'Thief', password: 'chosen by a thief' });
    expect(takeover.status).toBe(422);
    expect((await other.put('/api/auth/invitation', { token })).status).toBe(403);
    expect((await owner.put('/api/auth/invitation', { token })).status).toBe(204);
  });
});
