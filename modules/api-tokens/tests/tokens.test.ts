import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { Token } from '../src/models/token.ts';

const app = await testApp(import.meta.dirname, {
  with: ['@mortise/users', '@mortise/permissions', '@mortise/tenants', '@mortise/orders'],
});
const password = 'a password for tests';
const ORDER = { customerEmail: 'buyer@example.com', total: '1' };

async function signIn(email) {
  const client = app.anonymous();
  await client.post('/api/auth/login', { email, password });
  return client;
}
const root = await signIn('admin@example.com');

async function newOwner() {
  const email = `${crypto.randomUUID()}@example.com`;
  const { id } = (await root.post('/api/users', { email, name: 'Owner', password })).body;
  await root.put(`/api/permissions/users/${id}`, { permissions: ['orders.*', 'api-tokens.use'] });
  return Object.assign(await signIn(email), { id });
}

async function tokenOf(owner, permissions, more = {}) {
  const { body } = await owner.post('/api/tokens', { name: 'Script', permissions, ...more });
  return Object.assign(app.anonymous().with({ authorization: `Bearer ${body.token}` }), body);
}
const listing = async (client) => (await client.get('/api/orders')).status;

test('a token does what it names, with no CSRF token, and is stored as a hash', async () => {
  const owner = await newOwner();
  const bearer = await tokenOf(owner, ['orders.create']);
  expect([(await bearer.post('/api/orders', ORDER)).status, await listing(bearer)]).toEqual([
    201, 403,
  ]);
  const kept = JSON.stringify([
    (await owner.get('/api/tokens')).body,
    await app.run(() => Token.query()),
  ]);
  expect(kept).toContain(bearer.id);
  expect(kept).not.toContain(bearer.token.slice(-43));
  expect(
    await listing(
      bearer.with({ authorization: `Bearer ${bearer.token.slice(0, -43)}${'a'.repeat(43)}` }),
    ),
  ).toBe(401);
});

test("a token reaches neither its owner's account nor more tokens", async () => {
  const bearer = await tokenOf(await newOwner(), ['api-tokens.use']);
  expect([
    (await bearer.get('/api/account')).status,
    (await bearer.post('/api/tokens', { name: 'More', permissions: ['api-tokens.use'] })).status,
  ]).toEqual([403, 403]);
});

test('it never holds more than its owner', async () => {
  const owner = await newOwner();
  expect((await tokenOf(owner, ['users.view'])).errors).toHaveProperty('permissions');
  const bearer = await tokenOf(owner, ['orders.view']);
  await root.put(`/api/permissions/users/${owner.id}`, { permissions: [] });
  expect(await listing(bearer)).toBe(403);
});

test("even an admin's token keeps to its tenant", async () => {
  await root.post('/api/tenants', { slug: 'other', name: 'Other' });
  const bearer = await tokenOf(root, ['orders.view']);
  expect([
    await listing(bearer),
    await listing(bearer.with({ 'X-Tenant': 'other' })),
    (await bearer.get('/api/tenants')).status,
  ]).toEqual([200, 403, 403]);
});

test('it ends when it is revoked, when it expires, and when its owner is locked', async () => {
  const owner = await newOwner();
  const [revoked, expired, last] = [
    await tokenOf(owner, ['orders.view']),
    await tokenOf(owner, ['orders.view'], { days: 1 }),
    await tokenOf(owner, ['orders.view']),
  ];
  expect(Date.parse(expired.expiresAt) - Date.now()).toBeCloseTo(86_400_000, -6);
  expect([await listing(revoked), (await root.delete(`/api/tokens/${revoked.id}`)).status]).toEqual(
    [200, 404],
  );
  await owner.delete(`/api/tokens/${revoked.id}`);
  await app.run(() =>
    Token.query()
      .findById(expired.id)
      .patch({ expiresAt: new Date(0) }),
  );
  expect([await listing(revoked), await listing(expired), await listing(last)]).toEqual([
    401, 401, 200,
  ]);
  await root.patch(`/api/users/${owner.id}`, { status: 'locked' });
  expect(await listing(last)).toBe(401);
});

test('a POST with an Idempotency-Key happens once, however it is retried', async () => {
  const keyed = (await tokenOf(await newOwner(), ['orders.create'])).with({
    'Idempotency-Key': 'one',
  });
  const order = { ...ORDER, customerEmail: 'once@example.com' };
  const answers = await Promise.all(
    Array.from({ length: 15 }, () => keyed.post('/api/orders', order)),
  );
  expect(new Set(answers.map(({ status, body }) => `${status} ${body.id}`))).toEqual(
    new Set([`201 ${answers[0].body.id}`]),
  );
  expect(answers.filter(({ headers }) => headers['idempotent-replayed'])).toHaveLength(14);
  expect((await root.get('/api/orders?search=once@')).body.totalCount).toBe(1);
  expect((await keyed.post('/api/orders', ORDER)).status).toBe(422);
  expect(
    (await root.with({ 'Idempotency-Key': 'one' }).post('/api/orders', order)).body.id,
  ).not.toBe(answers[0].body.id);
});
