import { Events, endpoint, Flags, provide } from '@mortise/core';
import { defineFlag } from '@mortise/core/contracts';
import { withUser } from '@mortise/db';
import { Permissions } from '@mortise/permissions/contracts';
import { testApp } from '@mortise/testing';
import { UserDeleted } from '@mortise/users/contracts';
import { OpenFeature } from '@openfeature/server-sdk';
import { expect, test } from 'vitest';
import { OpenFeatureProvider } from '../src/contracts.ts';

const [beta, wave] = ['shop.beta', 'shop.wave'].map((key) =>
  defineFlag({ key, label: 'core.ui.yes' }),
);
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

test('overrides decide by user, role, tenant and then globally', async () => {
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

test('a rollout reaches its share, and a wider one keeps those that it had', async () => {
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
  const [few, more] = [await reached(20), await reached(50)];
  expect([Math.round(few.size / 100), Math.round(more.size / 100), few.isSubsetOf(more)]).toEqual([
    2,
    5,
    true,
  ]);
});

test('an OpenFeature client gets the same answers', async () => {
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

test("a deleted user's overrides go with them", async () => {
  for (const targetId of ['leaving', 'staying'])
    await override(beta, { target: 'user', targetId, percentage: 100 });
  await app.run(() => app.get(Events).publish(UserDeleted, { userId: 'leaving' }));
  const left = JSON.stringify((await app.admin().get('/api/flags')).body);
  expect([left.includes('leaving'), left.includes('staying')]).toEqual([false, true]);
});
