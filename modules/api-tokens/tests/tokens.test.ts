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
const listOrdersStatus = async (client) => (await client.get('/api/orders')).status;

test('a token has only its own permissions, needs no CSRF token, and is stored as a hash', async () => {
  const owner = await newOwner();
  const bearer = await tokenOf(owner, ['orders.create']);
  expect((await bearer.post('/api/orders', ORDER)).status).toBe(201);
  expect(await listOrdersStatus(bearer)).toBe(403);
  const listedAndStored = JSON.stringify([
    (await owner.get('/api/tokens')).body,
    await app.run(() => Token.query()),
  ]);
  expect(listedAndStored).toContain(bearer.id);
  expect(listedAndStored).not.toContain(bearer.token.slice(-43));
  const wrongToken = `${bearer.token.slice(0, -43)}${'a'.repeat(43)}`;
  expect(await listOrdersStatus(bearer.with({ authorization: `Bearer ${wrongToken}` }))).toBe(401);
});

test("a token can neither access its owner's account nor create tokens", async () => {
  const bearer = await tokenOf(await newOwner(), ['api-tokens.use']);
  expect((await bearer.get('/api/account')).status).toBe(403);
  const creation = await bearer.post('/api/tokens', {
    name: 'More',
    permissions: ['api-tokens.use'],
  });
  expect(creation.status).toBe(403);
});

test('a token never has more permissions than its owner', async () => {
  const owner = await newOwner();
  expect((await tokenOf(owner, ['users.view'])).errors).toHaveProperty('permissions');
  const bearer = await tokenOf(owner, ['orders.view']);
  await root.put(`/api/permissions/users/${owner.id}`, { permissions: [] });
  expect(await listOrdersStatus(bearer)).toBe(403);
});

test("even an admin's token is limited to its tenant", async () => {
  await root.post('/api/tenants', { slug: 'other', name: 'Other' });
  const bearer = await tokenOf(root, ['orders.view']);
  expect(await listOrdersStatus(bearer)).toBe(200);
  expect(await listOrdersStatus(bearer.with({ 'X-Tenant': 'other' }))).toBe(403);
  expect((await bearer.get('/api/tenants')).status).toBe(403);
});

test('a token stops working when it is revoked, when it expires, and when its owner is locked', async () => {
  const owner = await newOwner();
  const revoked = await tokenOf(owner, ['orders.view']);
  const expired = await tokenOf(owner, ['orders.view'], { days: 1 });
  const last = await tokenOf(owner, ['orders.view']);
  expect(Date.parse(expired.expiresAt) - Date.now()).toBeCloseTo(86_400_000, -6);
  expect(await listOrdersStatus(revoked)).toBe(200);
  expect((await root.delete(`/api/tokens/${revoked.id}`)).status).toBe(404);
  await owner.delete(`/api/tokens/${revoked.id}`);
  await app.run(() =>
    Token.query()
      .findById(expired.id)
      .patch({ expiresAt: new Date(0) }),
  );
  expect(await listOrdersStatus(revoked)).toBe(401);
  expect(await listOrdersStatus(expired)).toBe(401);
  expect(await listOrdersStatus(last)).toBe(200);
  await root.patch(`/api/users/${owner.id}`, { status: 'locked' });
  expect(await listOrdersStatus(last)).toBe(401);
});

test('a POST with an Idempotency-Key happens once, however it is retried', async () => {
  const keyed = (await tokenOf(await newOwner(), ['orders.create'])).with({
    'Idempotency-Key': 'one',
  });
  const order = { ...ORDER, customerEmail: 'once@example.com' };
  const responses = await Promise.all(
    Array.from({ length: 15 }, () => keyed.post('/api/orders', order)),
  );
  expect(new Set(responses.map(({ status, body }) => `${status} ${body.id}`))).toEqual(
    new Set([`201 ${responses[0].body.id}`]),
  );
  expect(responses.filter(({ headers }) => headers['idempotent-replayed'])).toHaveLength(14);
  expect((await root.get('/api/orders?search=once@')).body.totalCount).toBe(1);
  expect((await keyed.post('/api/orders', ORDER)).status).toBe(422);
  expect(
    (await root.with({ 'Idempotency-Key': 'one' }).post('/api/orders', order)).body.id,
  ).not.toBe(responses[0].body.id);
});
