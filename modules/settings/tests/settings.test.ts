import { Settings } from '@mortise/core';
import { defineSetting } from '@mortise/core/contracts';
import { currentKnex, withUser } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';

const define = (name, more) =>
  defineSetting({ key: `shop.${name}`, label: 'core.ui.yes', scope: 'user', ...more });
const all = {
  motto: define('motto', { type: 'text', default: 'default' }),
  size: define('size', { type: 'number', max: 9, default: 1 }),
  open: define('open', { type: 'boolean', default: true, scope: 'application' }),
  tone: define('tone', { type: 'choice', choices: ['warm', 'cool'], default: 'warm' }),
  hours: define('hours', { type: 'json', schema: z.array(z.int()), default: [] }),
  key: define('key', { type: 'secret', default: '' }),
};
const app = await testApp(import.meta.dirname, {
  with: [{ name: 'shop', settings: Object.values(all) }],
});
const admin = () => app.admin({ id: 'me' });
const pathOf = (name, scope) => `/api/settings/shop.${name}?scope=${scope}`;
const read = (name, user = 'me', tenant = 'default') =>
  app.run(() => withUser(user, () => app.get(Settings).get(all[name])), tenant);

test("the user's value comes first, then the tenant's, the application's and the default", async () => {
  for (const scope of ['user', 'tenant', 'application'])
    await admin().put(pathOf('motto', scope), { value: scope });
  expect(await read('motto', 'other')).toBe('tenant');
  expect(await read('motto', 'other', 'acme')).toBe('application');
  for (const scope of ['user', 'tenant', 'application']) {
    expect(await read('motto')).toBe(scope);
    await admin().delete(pathOf('motto', scope));
  }
  expect(await read('motto')).toBe('default');
});

test.each([
  ['size', 7, 10],
  ['open', false, 'no'],
  ['tone', 'cool', 'hot'],
  ['hours', [9, 17], ['nine']],
])('%s takes %j and refuses %j', async (name, good, bad) => {
  expect((await admin().put(pathOf(name, 'application'), { value: bad })).status).toBe(422);
  await admin().put(pathOf(name, 'application'), { value: good });
  expect(await read(name)).toEqual(good);
});

test('each scope needs its own permission, and none is narrower than the setting allows', async () => {
  const statusesFor = async (client) => {
    const put = async (scope) => (await client.put(pathOf('size', scope), { value: 2 })).status;
    return {
      user: await put('user'),
      tenant: await put('tenant'),
      application: await put('application'),
    };
  };
  const tenantAdmin = app.user({ permissions: ['*'], tenant: 'acme' });
  expect(await statusesFor(app.user())).toEqual({ user: 204, tenant: 403, application: 403 });
  expect(await statusesFor(tenantAdmin)).toEqual({ user: 204, tenant: 204, application: 403 });
  expect((await admin().put(pathOf('open', 'tenant'), { value: true })).status).toBe(404);
  expect((await app.user().get('/api/settings?scope=application')).status).toBe(403);
});

test('a cached read needs no query', async () => {
  await read('size');
  const queries = [];
  await app.run(() => {
    currentKnex().on('query', ({ sql }) => {
      if (sql.includes('settings')) queries.push(sql);
    });
  });
  await read('size');
  expect(queries).toEqual([]);
});

test('a secret is encrypted and never sent back, and a changed MORTISE_SECRET is reported', async () => {
  await admin().put(pathOf('key', 'tenant'), { value: 'hush-hush' });
  expect(await read('key')).toBe('hush-hush');
  const { body } = await admin().get('/api/settings?scope=tenant');
  expect(body).toContainEqual(
    expect.objectContaining({ key: 'shop.key', value: null, isSet: true }),
  );
  const rows = await app.run(() => currentKnex()('settings.stored_value'));
  expect(JSON.stringify(body)).not.toContain('hush');
  expect(JSON.stringify(rows)).not.toContain('hush');
  await app.restart({ MORTISE_SECRET: 'another secret, which is long enough' });
  await expect(read('key')).rejects.toThrow('MORTISE_SECRET');
});
