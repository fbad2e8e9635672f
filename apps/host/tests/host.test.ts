import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { globSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createApp } from '@mortise/core';
import { hostModulePackages } from '@mortise/core/tooling';
import { currentKnex } from '@mortise/db';
import { createTestDatabase } from '@mortise/testing/database';
import { expect, onTestFinished, test } from 'vitest';

const directory = join(import.meta.dirname, '..');
const ADMIN = { email: 'admin@example.com', password: 'a password for tests' };

async function database() {
  const created = await createTestDatabase();
  onTestFinished(() => created.drop());
  return created;
}

async function start(environment, options) {
  const app = await createApp({
    directory,
    environment: {
      PORT: '0',
      LOG_LEVEL: 'silent',
      MORTISE_ADMIN_PASSWORD: ADMIN.password,
      ...environment,
    },
    ...options,
  });
  onTestFinished(() => app.stop());
  await app.start();
  return { app, url: await app.listen() };
}

test('a port that is in use is reported in one line', async () => {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  const { port } = holder.address();
  const { status, stderr } = spawnSync(process.execPath, [join(directory, 'src/main.ts')], {
    env: { PORT: port },
    encoding: 'utf8',
  });
  holder.close();
  expect(status).toBe(1);
  expect(stderr).toBe(`Port ${port} is in use. Stop what holds it, or set PORT to another.\n`);
});

test('with MORTISE_MIGRATE=false, the host starts only if no migration is pending', async () => {
  const { url } = await database();
  await expect(start({ DATABASE_URL: url, MORTISE_MIGRATE: 'false' })).rejects.toThrow(
    /mortise migrate.*orders\/\d+_create_orders/s,
  );
  await Promise.all([start({ DATABASE_URL: url }), start({ DATABASE_URL: url })]);
  const { app } = await start({ DATABASE_URL: url, MORTISE_MIGRATE: 'false' });
  expect(await app.run(() => currentKnex()('users.user').pluck('email'))).toEqual([ADMIN.email]);
});

test('with tenancy on, a role that bypasses row-level security is refused', async () => {
  await expect(
    start({ DATABASE_URL: (await database()).superuserUrl, MORTISE_MULTI_TENANT: 'true' }),
  ).rejects.toThrow('NOBYPASSRLS');
});

test('a module can have its own database, and the pool size can be set', async () => {
  const main = await database();
  const own = await database();
  const { app } = await start({
    DATABASE_URL: main.url,
    MORTISE_DATABASE_URL_ORDERS: own.url,
    MORTISE_POOL_SIZE: '1',
  });
  const selectValue = (schema, sql) =>
    app.run(async () => (await currentKnex(schema).raw(sql)).rows[0].value);
  const hasOrders = `select to_regclass('orders.order') is not null as value`;
  expect(await selectValue(undefined, hasOrders)).toBe(false);
  expect(await selectValue('orders', hasOrders)).toBe(true);
  expect(
    new Set(
      await Promise.all(
        [1, 2, 3].map(() => selectValue('orders', 'select pg_backend_pid() as value')),
      ),
    ),
  ).toHaveLength(1);
});

test('the initial HTML escapes embedded text, and its assets are hashed and compressed', async () => {
  const { url } = await start({
    DATABASE_URL: (await database()).url,
    MORTISE_APP_NAME: '</script><!--',
    MORTISE_LANGUAGE: 'de',
  });
  const response = await fetch(`${url}/account/login`);
  const html = await response.text();
  expect(
    JSON.parse(/data-page="app"[^>]*>(.*?)<\/script>/.exec(html)[1]).props.shell,
  ).toMatchObject({ appName: '</script><!--', language: 'de' });
  expect(response.headers.get('content-security-policy')).toContain(
    `'nonce-${/importmap" nonce="([^"]+)/.exec(html)[1]}'`,
  );
  expect(response.headers.get('vary')).toContain('X-Inertia');
  for (const [, path] of html.matchAll(/href="(\/_content[^"]+)/g)) {
    const { headers } = await fetch(url + path, { headers: { 'Accept-Encoding': 'gzip, br' } });
    expect(path).toMatch(/\.[\w-]{8,}\.\w+$/);
    expect(headers.get('content-encoding'), path).toBe('br');
    expect(headers.get('cache-control'), path).toContain('immutable');
  }
  for (const path of ['orders/manifest.json', 'orders/%2e%2e%2fpackage.json'])
    expect((await fetch(`${url}/_content/${path}`)).status).toBe(404);
});

test('no module bundle contains a shared vendor library or needs Node', () => {
  const bundles = globSync(join(directory, '../../modules/*/dist/*.js'));
  expect(bundles.length).toBeGreaterThan(20);
  for (const file of bundles) {
    expect(readFileSync(file, 'utf8'), file).not.toMatch(
      /react\.transitional|X-Inertia-Partial|data-radix|ZodError|process\.env|require\(|sourceMappingURL/,
    );
  }
});

test.each(hostModulePackages(directory).map(({ name }) => name))(
  'without %s, the host works or names what is missing',
  async (name) => {
    const modules = hostModulePackages(directory).filter((each) => each.name !== name);
    const starting = start({ DATABASE_URL: (await database()).url }, { modules });
    if (name === '@mortise/users')
      return expect(starting).rejects.toThrow(/needs "users".*which no module provides/);
    const { url } = await starting;
    const login = await fetch(`${url}/api/auth/login`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(ADMIN),
    });
    const headers = {
      Cookie: login.headers
        .getSetCookie()
        .map((cookie) => cookie.split(';')[0])
        .join('; '),
      'X-Inertia': 'true',
    };
    const { props } = await (await fetch(url, { headers })).json();
    for (const { href } of Object.values(props.shell.menus)
      .flat()
      .filter(({ method }) => !method)) {
      expect((await fetch(url + href, { headers })).status, href).toBe(200);
    }
  },
);
