import { Events, endpoint, Flags, provide } from '@mortise/core';
import { defineFlag } from '@mortise/core/contracts';
import { withUser } from '@mortise/db';
import { Permissions } from '@mortise/permissions/contracts';
import { testApp } from '@mortise/testing';
import { UserDeleted } from '@mortise/users/contracts';
import { OpenFeature } from '@openfeature/server-sdk';
import { expect, test } from 'vitest';
import { OpenFeatureProvider } from '../src/contracts.ts';

const beta = defineFlag({ key: 'shop.beta', label: 'core.ui.yes' });
const wave = defineFlag({ key: 'shop.wave', label: 'core.ui.yes' });
const app = await testApp(import.meta.dirname, {
  with: [
    {
      name: 'shop',
      flags: [beta, wave],
      endpoints: [endpoint({ route: 'GET /', flag: beta, handle() {} })],
    },
  ],
  provides: [provide(Permissions, {}, () => ({ roleIdsOf: async () => ['clerk'] }))],
});
const override = (flag, body) => app.admin().put(`/api/flags/${flag.key}/override`, body);

test('overrides take precedence in the order user, role, tenant, global', async () => {
  const status = async () => (await app.user({ id: 'me', tenant: 'acme' }).get('/api/shop')).status;
  const steps = [
    ['global', null, 100],
    ['tenant', 'acme', 0],
    ['role', 'clerk', 100],
    ['user', 'me', 0],
  ];
  expect(await status()).toBe(404);
  for (const [target, targetId, percentage] of steps) {
    await override(beta, { target, targetId, percentage });
    expect(await status()).toBe(percentage ? 204 : 404);
  }
  await app.admin().delete('/api/flags/shop.beta/override?target=user&targetId=me');
  expect(await status()).toBe(204);
  expect((await override(beta, { target: 'user', percentage: 1 })).body.errors).toHaveProperty(
    'targetId',
  );
  expect((await app.user({ permissions: ['*'] }).get('/api/flags')).status).toBe(403);
});

test('a rollout reaches its percentage of users, and raising it only adds users', async () => {
  const reached = async (percentage) => {
    await override(wave, { target: 'global', percentage });
    const states = await app.run(() =>
      Promise.all(
        Array.from({ length: 1000 }, (_, n) =>
          withUser(`user ${n}`, () => app.get(Flags).isOn(wave)),
        ),
      ),
    );
    return new Set(states.flatMap((isOn, n) => (isOn ? n : [])));
  };
  const few = await reached(20);
  const more = await reached(50);
  expect(Math.round(few.size / 100)).toBe(2);
  expect(Math.round(more.size / 100)).toBe(5);
  expect(few.isSubsetOf(more)).toBe(true);
});

test('an OpenFeature client gets the same results', async () => {
  await override(wave, { target: 'user', targetId: 'early', percentage: 100 });
  await override(wave, { target: 'tenant', targetId: 'late', percentage: 0 });
  await OpenFeature.setProviderAndWait(app.get(OpenFeatureProvider));
  const client = OpenFeature.getClient();
  expect(
    await client.getBooleanValue(wave.key, false, { targetingKey: 'early', tenantId: 'late' }),
  ).toBe(true);
  expect(
    await client.getBooleanValue(wave.key, true, { targetingKey: 'other', tenantId: 'late' }),
  ).toBe(false);
  expect(await client.getBooleanDetails('shop.absent', true)).toMatchObject({
    value: true,
    errorCode: 'FLAG_NOT_FOUND',
  });
  expect(await client.getStringDetails(wave.key, 'x')).toMatchObject({
    errorCode: 'TYPE_MISMATCH',
  });
});

test('deleting a user deletes their overrides', async () => {
  for (const targetId of ['leaving', 'staying'])
    await override(beta, { target: 'user', targetId, percentage: 100 });
  await app.run(() => app.get(Events).publish(UserDeleted, { userId: 'leaving' }));
  const remaining = JSON.stringify((await app.admin().get('/api/flags')).body);
  expect(remaining).not.toContain('leaving');
  expect(remaining).toContain('staying');
});
