import {
  Access,
  endpoint,
  every,
  Flags,
  optional,
  provide,
  Registry,
  rawRoutes,
  Settings,
  using,
} from '@mortise/core';
import {
  defineContract,
  defineFlag,
  definePermissions,
  defineSetting,
} from '@mortise/core/contracts';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { boot, bootError } from './support.ts';

const A = defineContract('a');
const B = defineContract('b');
const providerOf = (contract, uses = {}, options = undefined) => [
  provide(contract, uses, () => ({ id: crypto.randomUUID() }), options),
];

test('modules start by dependency, then by order, and stop in reverse', async () => {
  const calls = [];
  const module = (name, more) => ({
    name,
    onStart: using({}, () => calls.push(name)),
    onStop: using({}, () => calls.push(`stop ${name}`)),
    ...more,
  });
  const app = await boot([
    module('consumer', { order: -9, provides: providerOf(B, { a: A }) }),
    module('late', { order: 5 }),
    module('provider', {
      provides: providerOf(A),
      seeders: [using({ b: optional(B) }, () => {})],
      order: 1,
    }),
    module('early', { order: -1 }),
  ]);
  await app.stop();
  const started = ['early', 'late', 'provider', 'consumer'];
  expect(calls).toEqual([...started, ...started.toReversed().map((name) => `stop ${name}`)]);
});

test('a failed start stops what had started', async () => {
  const calls = [];
  const modules = [
    { name: 'first', onStop: using({}, () => calls.push('stopped')) },
    { name: 'second', onStart: using({}, () => Promise.reject(new Error('no start'))) },
  ];
  await expect(boot(modules)).rejects.toThrow('no start');
  expect(calls).toEqual(['stopped']);
});

test.each([
  [
    'left → right → left',
    [
      { name: 'left', provides: providerOf(A, { b: B }) },
      { name: 'right', provides: providerOf(B, { a: A }) },
    ],
  ],
  [
    'a (one) → b (one) → a (one)',
    [{ name: 'one', provides: [...providerOf(A, { b: optional(B) }), ...providerOf(B, { a: A })] }],
  ],
  [
    'left and right both provide the contract "a"',
    [
      { name: 'left', provides: providerOf(A) },
      { name: 'right', provides: providerOf(A) },
    ],
  ],
  ['lonely needs "a", "b"', [{ name: 'lonely', onStart: using({ a: A, b: B }, () => {}) }]],
  [
    'lasts one request',
    [
      {
        name: 'one',
        provides: [...providerOf(A, {}, { per: 'request' }), ...providerOf(B, { a: A })],
      },
    ],
  ],
  ['are both named "twin"', [{ name: 'twin' }, { name: 'twin' }]],
  [
    'the permission "undefined"',
    [
      {
        name: 'typo',
        endpoints: [endpoint({ route: 'GET /', permission: undefined, handle() {} })],
      },
    ],
  ],
])('the boot stops and says: %s', async (message, modules) => {
  expect(await bootError(modules)).toContain(message);
});

test('zero modules is a valid app', async () => {
  const app = await boot([]);
  expect((await app.anonymous().get('/health/ready')).status).toBe(200);
  expect((await app.anonymous().get('/api/anything')).body.code).toBe('not_found');
  await app.user().page('/', 'core/welcome');
});

test('services last for an app or a request, and two apps share none', async () => {
  const Many = defineContract('many', { many: true });
  const ids = endpoint({
    route: 'GET /',
    public: true,
    returns: z.unknown(),
    uses: { a: A, b: B, again: B, absent: optional(defineContract('absent')), all: every(Many) },
    handle: ({ a, b, again, absent, all }) => ({
      app: a.id,
      request: b.id,
      isSameWithinRequest: b === again,
      absent: absent ?? null,
      manyCount: all.length,
    }),
  });
  const modules = [
    {
      name: 'ids',
      endpoints: [ids],
      provides: [
        ...providerOf(A),
        ...providerOf(B, {}, { per: 'request' }),
        ...providerOf(Many),
        ...providerOf(Many),
      ],
    },
  ];
  const one = await boot(modules);
  const two = await boot(modules);
  const [first, second, other] = await Promise.all(
    [one, one, two].map(async (app) => (await app.anonymous().get('/api/ids')).body),
  );
  expect(first).toMatchObject({ isSameWithinRequest: true, absent: null, manyCount: 2 });
  expect(second.app).toBe(first.app);
  expect(second.request).not.toBe(first.request);
  expect(other.app).not.toBe(first.app);
});

test('middleware wraps routes, a raw router keeps its access rule, and health checks decide readiness', async () => {
  const can = definePermissions('parts', ['use']);
  let isHealthy = true;
  const app = await boot([
    {
      name: 'parts',
      permissions: can,
      middleware: [
        using(
          { access: Access },
          ({ access }) =>
            (ctx, next) =>
              next().then(() => ctx.set('X-Seen', access.user.name)),
        ),
      ],
      router: rawRoutes({
        prefix: '/raw',
        permission: can.use,
        mount: (router) => router.get('/:word', (ctx) => (ctx.body = ctx.params.word)),
      }),
      healthChecks: { upstream: using({}, () => isHealthy) },
    },
  ]);
  expect(await app.admin().get('/raw/hello')).toMatchObject({
    body: 'hello',
    headers: { 'x-seen': 'Test user' },
  });
  const fieldsQuestion = app.admin().with({ 'X-List-Fields': 'true' });
  expect((await fieldsQuestion.get('/raw/hello')).body, 'the route does not run').toEqual({});
  expect((await app.anonymous().get('/RAW/hello')).status).toBe(401);
  expect((await app.user().get('/raw/hello')).status).toBe(403);
  isHealthy = false;
  const ready = await app.anonymous().get('/health/ready');
  expect(ready).toMatchObject({
    status: 503,
    body: { checks: [{ healthy: true }, { module: 'parts', name: 'upstream', healthy: false }] },
  });
  expect(ready.headers['set-cookie']).toBeUndefined();
  expect((await app.anonymous().get('/health/live')).status).toBe(200);
});

test('the registries list what is declared, and menus are filtered for each caller', async () => {
  const can = definePermissions('shop', ['view', 'all'], { platform: ['all'] });
  const flag = defineFlag({ key: 'shop.beta', label: 'core.ui.yes' });
  const size = defineSetting({
    key: 'shop.pageSize',
    label: 'core.ui.yes',
    scope: 'tenant',
    type: 'number',
    max: 9,
    default: 3,
  });
  const entry = (href, more) => ({ section: 'navbar', label: 'core.ui.yes', href, ...more });
  const menu = [
    entry('/held', { permission: can.view, order: 2 }),
    entry('/user', { order: 1 }),
    entry('/open', { public: true }),
    entry('/platform', { permission: can.all, order: 3 }),
    entry('/beta', { flag, order: 4 }),
  ];
  const beta = endpoint({ route: 'GET /beta', flag, handle() {} });
  const app = await boot([
    { name: 'shop', permissions: can, settings: [size], flags: [flag], menu, endpoints: [beta] },
  ]);
  const links = async (client) =>
    (await client.page('/missing')).props.shell.menus.navbar.map(({ href }) => href);

  expect(await links(app.anonymous())).toEqual(['/open']);
  expect(await links(app.user({ permissions: ['shop.*'] }))).toEqual(['/open', '/user', '/held']);
  expect(app.get(Registry).modules[0].permissions).toEqual([
    { name: 'shop.view', platform: false },
    { name: 'shop.all', platform: true },
  ]);
  expect(await app.get(Settings).get(size)).toBe(3);
  expect(await app.get(Flags).isOn(flag)).toBe(false);
  expect((await app.user().get('/api/shop/beta')).status).toBe(404);

  await app.restart({ MORTISE_SETTING_SHOP_PAGE_SIZE: '7', MORTISE_FLAG_SHOP_BETA: 'True' });
  expect(await app.get(Settings).get(size)).toBe(7);
  expect((await app.user().get('/api/shop/beta')).status).toBe(204);
  expect(await links(app.admin())).toEqual(['/open', '/user', '/held', '/platform', '/beta']);
  await expect(app.restart({ MORTISE_SETTING_SHOP_PAGE_SIZE: '10' })).rejects.toThrow(
    'MORTISE_SETTING_SHOP_PAGE_SIZE',
  );
});
