import { endpoint } from '@mortise/core';
import { defineRateLimit } from '@mortise/core/contracts';
import { startTestApp } from '@mortise/testing';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hidePackage } from '../../../tools/testing/src/hide-package.ts';
import { Relay } from '../../../tools/testing/src/relay.ts';
import { hasRedis, startRedis } from './redis-server.ts';

const rateLimits = ['address', 'user', 'tenant'].map((by) =>
  defineRateLimit({ key: `shop.${by}`, label: 'core.ui.yes', by, limit: 2, seconds: 600 }),
);
const shop = {
  name: 'shop',
  rateLimits,
  endpoints: rateLimits.map((rateLimit) =>
    endpoint({ route: `GET /${rateLimit.by}`, rateLimit, handle() {} }),
  ),
};

async function boot(environment, more) {
  const app = await startTestApp(import.meta.dirname, { with: [shop], environment, ...more });
  onTestFinished(() => app.stop());
  return app;
}

async function statuses(by, ...clients) {
  const seen = [];
  for (const client of clients) seen.push((await client.get(`/api/shop/${by}`)).status);
  return seen;
}

test.each(['memory', 'postgres', ...(hasRedis ? ['redis'] : [])])(
  'the store %s refuses with Retry-After, and is shared unless it is memory',
  async (store) => {
    const environment = {
      MORTISE_RATE_LIMIT_STORE: store === 'redis' ? await startRedis() : store,
    };
    const one = await boot(environment);
    const two = await boot(environment, { beside: one });
    expect(await statuses('address', one.user(), one.user(), two.user())).toEqual([
      204,
      204,
      store === 'memory' ? 204 : 429,
    ]);
    const { status, headers } = await one.user().get('/api/shop/address');
    expect(status).toBe(429);
    expect(Number(headers['retry-after'])).toBeGreaterThan(500);
  },
);

test('requests are counted by user or by tenant, and an admin can change a limit at run time', async () => {
  const app = await boot();
  const user = app.user();
  expect(await statuses('user', user, user, user, app.user())).toEqual([204, 204, 429, 204]);
  expect(
    await statuses('tenant', app.user(), app.user(), app.user(), app.user({ tenant: 'other' })),
  ).toEqual([204, 204, 429, 204]);
  await app.admin().put('/api/rate-limits/shop.user', { limit: 1, seconds: 600 });
  expect(await statuses('user', user, user)).toEqual([204, 429]);
  await app.admin().delete('/api/rate-limits/shop.user');
  expect((await app.admin().get('/api/rate-limits')).body[1]).toMatchObject({
    limit: 2,
    isTuned: false,
  });
});

test('forwarded IP addresses count only behind a trusted proxy, and IPv6 by network', async () => {
  const app = await boot();
  const from = (...ipAddresses) =>
    statuses('address', ...ipAddresses.map((ip) => app.user().with({ 'X-Forwarded-For': ip })));
  expect(await from('192.0.2.1', '192.0.2.2', '192.0.2.3')).toEqual([204, 204, 429]);
  await app.restart({ MORTISE_TRUSTED_PROXIES: '1' });
  expect(await from('192.0.2.4', '2001:db8::1', '2001:db8::2', '2001:db8::3')).toEqual([
    204, 204, 204, 429,
  ]);
});

test('sign-in and reset are limited by default', async () => {
  const app = await boot({}, { with: ['@mortise/users'] });
  const refusedOf = async (count, path) => {
    const requests = Array.from({ length: count }, () => app.anonymous().post(path, {}));
    const responses = await Promise.all(requests);
    return responses.filter(({ status }) => status === 429).length;
  };
  expect(await refusedOf(61, '/api/auth/login')).toBe(1);
  expect(await refusedOf(1, '/account/login')).toBe(1);
  expect(await refusedOf(11, '/api/auth/forgot')).toBe(1);
});

const reportOf = async (app) => (await app.anonymous().get('/health/ready')).body;
const waitForHealth = (app, status) =>
  vi.waitFor(async () => expect((await reportOf(app)).status).toBe(status), {
    timeout: 60_000,
    interval: 200,
  });

test.runIf(hasRedis)('limits apply during a Redis outage, and afterwards', async () => {
  const relay = await Relay.before(await startRedis());
  onTestFinished(() => relay.close());
  const app = await boot({ MORTISE_RATE_LIMIT_STORE: relay.url });
  const limitedUser = app.user();
  await waitForHealth(app, 'ok');
  expect(await statuses('user', limitedUser, limitedUser, limitedUser)).toEqual([204, 204, 429]);
  for (const outage of ['silence', 'drop']) {
    app.logs.length = 0;
    relay[outage]();
    const user = app.user();
    expect(await statuses('user', user, user, user)).toEqual([204, 204, 429]);
    expect((await reportOf(app)).status).toBe('degraded');
    relay.restore();
    await waitForHealth(app, 'ok');
    expect(await statuses('user', limitedUser)).toEqual([429]);
    expect(app.logs.map(({ msg }) => msg).filter((line) => line.startsWith('Redis'))).toEqual([
      'Redis is unavailable, so rate limits are counted in PostgreSQL',
      'Redis is back',
    ]);
  }
});

test.runIf(hasRedis)('the client reconnects when its primary has become a replica', async () => {
  const url = await startRedis();
  const app = await boot({ MORTISE_RATE_LIMIT_STORE: url });
  const redis = new Redis(url);
  onTestFinished(() => redis.disconnect());
  await waitForHealth(app, 'ok');
  const connections = async () => /total_connections_received:(\d+)/.exec(await redis.info())[1];
  const primary = new URL(await startRedis());
  await redis.replicaof(primary.hostname, primary.port);
  const before = Number(await connections());
  await waitForHealth(app, 'degraded');
  await vi.waitFor(async () => expect(Number(await connections())).toBeGreaterThan(before), 30_000);
  await redis.replicaof('NO', 'ONE');
  await waitForHealth(app, 'ok');
});

test('without ioredis, the boot says what to install', async () => {
  hidePackage('ioredis');
  await expect(boot({ MORTISE_RATE_LIMIT_STORE: 'redis://127.0.0.1:9' })).rejects.toThrow(
    'npm install ioredis --workspace apps/host',
  );
});
