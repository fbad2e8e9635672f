import { Access, Authenticator, endpoint, ForbiddenError, provide, using } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { currentDatabase, currentTenantId } from '@mortise/db';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { bootError, useApp } from './support.ts';

const authenticate = vi.fn(() => undefined);
const gate = using({ access: Access }, ({ access }) => async (ctx, next) => {
  if (ctx.get('X-Blocked')) throw new ForbiddenError();
  ctx.req.headers['x-test-persona'] ??= ctx.get('X-Old-Persona');
  const { rows } = await currentDatabase().query('select 1 as one');
  ctx.set('X-Before', JSON.stringify([access.user, currentTenantId(), rows[0].one]));
  await next();
  ctx.set('X-After', String(ctx.status));
});
const app = await useApp([
  {
    name: 'gate',
    earlyMiddleware: [gate],
    provides: [provide(Authenticator, {}, () => ({ authenticate }))],
    endpoints: [
      endpoint({
        route: 'GET /',
        anyUser: true,
        returns: z.string(),
        handle: ({ ctx }) => ctx.get('X-Test-Persona'),
      }),
    ],
  },
]);

test('it runs around the identification, with the database and no caller', async () => {
  const { body: persona, headers } = await app.user().get('/api/gate');
  expect(headers['x-before']).toBe('[null,null,1]');
  expect(headers['x-after']).toBe('200');
  const renamed = await app.anonymous().with({ 'X-Old-Persona': persona }).get('/api/gate');
  expect(renamed.status).toBe(200);
  expect((await app.anonymous().get('/api/gate')).headers['x-after']).toBe('401');
});

test('it can refuse a request before any authenticator runs, but no health check', async () => {
  const blocked = app.anonymous().with({ 'X-Blocked': 'yes' });
  authenticate.mockClear();
  expect(await blocked.get('/api/gate')).toMatchObject({
    status: 403,
    body: { code: 'forbidden' },
  });
  expect(authenticate).not.toHaveBeenCalled();
  expect((await blocked.get('/health/live')).status).toBe(200);
});

test('a service that is missing or lasts one request stops the boot', async () => {
  const Cart = defineContract('cart');
  const early = { name: 'early', earlyMiddleware: [using({ cart: Cart }, () => () => {})] };
  expect(await bootError([early])).toContain('early needs "cart"');
  const provides = [provide(Cart, {}, () => ({}), { per: 'request' })];
  expect(await bootError([{ ...early, provides }])).toContain('only once the caller is known');
});
