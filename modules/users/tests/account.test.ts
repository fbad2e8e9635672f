import { expect, test } from 'vitest';
import { UserDeleted } from '../src/contracts.ts';
import { isSignedIn, PASSWORD, usersApp } from './support.ts';

const { app, logIn, newUser, mailsTo, tokenFor } = await usersApp();

test('a change of password needs the old one, and ends the other sessions', async () => {
  const client = await newUser();
  const other = app.anonymous();
  await logIn(client.email, PASSWORD, other);
  const change = (currentPassword, password = 'Gru\u0308ße, ein neues') =>
    client.put('/api/account/password', { currentPassword, password });
  expect((await change('wrong')).body.errors).toHaveProperty('currentPassword');
  expect((await change(PASSWORD, 'short')).body.errors).toHaveProperty('password');
  await change(PASSWORD);
  expect(await isSignedIn(client)).toBe(true);
  expect(await isSignedIn(other)).toBe(false);
  expect((await logIn(client.email)).status).toBe(401);
  expect((await logIn(client.email, 'Grüße, ein neues')).status).toBe(200);
  expect(mailsTo(client.email)).toMatchObject([{ template: 'users/password-changed' }]);
});

test('an email address changes only once it is confirmed, and the old one is notified', async () => {
  const client = await newUser();
  await client.put('/api/account/email', { email: 'Moved@example.com', currentPassword: PASSWORD });
  expect((await client.get('/api/account')).body).toMatchObject({
    email: client.email,
    pendingEmail: 'moved@example.com',
  });
  await app.anonymous().post('/api/auth/confirm', { token: tokenFor('moved@example.com') });
  expect((await client.get('/api/account')).body).toMatchObject({
    email: 'moved@example.com',
    emailConfirmed: true,
    pendingEmail: null,
  });
  expect(mailsTo(client.email)).toMatchObject([{ template: 'users/email-changed' }]);
});

test("a change to another user's email address gets the usual response, but cannot be confirmed", async () => {
  const client = await newUser();
  const owner = await newUser();
  expect(
    (await client.put('/api/account/email', { email: owner.email, currentPassword: PASSWORD }))
      .status,
  ).toBe(204);
  expect((await owner.post('/api/auth/confirm', { token: tokenFor(owner.email) })).body.code).toBe(
    'users.link_expired',
  );
});

test('a user renames, exports and deletes their own account', async () => {
  const client = await newUser();
  await client.patch('/api/account', { name: 'Renamed', isAdmin: true });
  expect((await client.page('/account')).props.shell.user.name).toBe('Renamed');
  const { body: data } = await client.get('/api/account/export');
  expect(data).toMatchObject({ account: { name: 'Renamed', isAdmin: false }, sessions: [{}] });
  expect(JSON.stringify(data)).not.toMatch(/hash/i);
  expect((await client.delete('/api/account', { currentPassword: 'wrong' })).status).toBe(422);
  await client.delete('/api/account', { currentPassword: PASSWORD });
  expect(await isSignedIn(client)).toBe(false);
  expect((await logIn(client.email)).status).toBe(401);
  expect(app.published(UserDeleted)).toEqual([{ userId: client.id }]);
});

test('an email address is unique, whatever its letter case', async () => {
  const { email } = await newUser();
  expect(
    await app
      .admin()
      .post('/api/users', { email: email.toUpperCase(), name: 'Twin', password: PASSWORD }),
  ).toMatchObject({ status: 409, body: { errors: { email: [expect.any(String)] } } });
});

test('only an admin can promote or change an admin, and the last admin cannot be removed', async () => {
  const first = (await logIn('admin@example.com')).body;
  const manager = app.user({ platformPermissions: ['users.*'] });
  const successor = await newUser();
  expect((await manager.patch(`/api/users/${successor.id}`, { isAdmin: true })).status).toBe(403);
  expect((await manager.post(`/api/users/${first.id}/reset`)).status).toBe(403);
  expect((await app.user({ permissions: ['*'] }).get('/api/users')).status).toBe(403);
  for (const change of [{ isAdmin: false }, { status: 'locked' }]) {
    expect((await app.admin().patch(`/api/users/${first.id}`, change)).body.code).toBe(
      'users.last_admin',
    );
  }
  await app.admin().patch(`/api/users/${successor.id}`, { isAdmin: true });
  const both = await Promise.all(
    [first, successor].map(({ id }) => app.admin().patch(`/api/users/${id}`, { isAdmin: false })),
  );
  expect(both.map(({ status }) => status).sort()).toEqual([200, 409]);
});
