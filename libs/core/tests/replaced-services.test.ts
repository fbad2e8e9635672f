import {
  Config,
  endpoint,
  Health,
  Logger,
  NotFoundError,
  provide,
  Secrets,
  Translator,
  using,
} from '@mortise/core';
import { pino } from 'pino';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { boot } from './support.ts';

const endpoints = [
  endpoint({ route: 'GET /bug', public: true, handle: () => Promise.reject(new Error('A bug')) }),
  endpoint({ route: 'GET /gone', public: true, handle: () => Promise.reject(new NotFoundError()) }),
  endpoint({ route: 'POST /', public: true, body: z.object({ name: z.string() }), handle() {} }),
  endpoint({
    route: 'GET /words',
    public: true,
    returns: z.object({ yes: z.string(), no: z.string() }),
    handle: ({ t }) => ({ yes: t('core.ui.yes'), no: t('core.ui.no') }),
  }),
];

test("a module's Health decides /health/ready", async () => {
  const checks = [{ module: 'site', name: 'upstream', healthy: false }];
  const health = provide(Health, {}, () => ({ check: async () => checks }));
  const app = await boot([{ name: 'site', provides: [health] }]);
  expect(await app.anonymous().get('/health/ready')).toMatchObject({
    status: 503,
    body: { status: 'failing', checks },
  });
});

test("a module's Logger gets the framework's lines, and may use services that log", async () => {
  const lines = [];
  const destination = { write: (line) => lines.push(JSON.parse(line)) };
  const logger = provide(Logger, { config: Config, secrets: Secrets }, () => pino({}, destination));
  const healthChecks = { upstream: using({}, () => Promise.reject(new Error('Down'))) };
  const app = await boot([{ name: 'site', provides: [logger], endpoints, healthChecks }]);
  await app.anonymous().get('/api/site/bug');
  await app.anonymous().get('/health/ready');

  const messages = lines.map(({ msg }) => msg);
  expect(messages).toContain('request');
  expect(messages).toContain('A request failed');
  expect(messages).toContain('A health check failed');
  expect(app.logs.map(({ msg }) => msg)).not.toContain('A request failed');
});

test.for([
  ['lasts one request', provide(Logger, {}, () => pino({ enabled: false }), { per: 'request' })],
  ['lacks the method', provide(Logger, {}, () => ({ info() {} }))],
])('the built-in logger gets a line if the replacement %s', async ([, logger]) => {
  const app = await boot([{ name: 'site', provides: [logger], endpoints }]);
  expect((await app.anonymous().get('/api/site/bug')).status).toBe(500);
  expect(app.logs.map(({ msg }) => msg)).toContain('A request failed');
});

test("a module's Translator words errors, validation, menus and a handler's t", async () => {
  const known = ['core.errors.notFound', 'core.validation.required', 'core.ui.yes'];
  const translator = provide(Translator, {}, () => ({
    in: (language) => (key) => (known.includes(key) ? `${language}: ${key}` : key),
  }));
  const menu = [{ section: 'navbar', label: 'core.ui.yes', href: '/', public: true }];
  const app = await boot([{ name: 'site', provides: [translator], endpoints, menu }]);
  const client = app.anonymous().with({ 'Accept-Language': 'de' });

  expect((await client.get('/api/site/gone')).body.detail).toBe('de: core.errors.notFound');
  expect((await client.post('/api/site', {})).body.errors).toEqual({
    name: ['de: core.validation.required'],
  });
  expect((await client.page('/missing')).props.shell.menus.navbar).toMatchObject([
    { label: 'de: core.ui.yes' },
  ]);
  const { body: words } = await client.get('/api/site/words');
  expect(words.yes).toBe('de: core.ui.yes');
  expect(words.no, 'a message that it lacks comes from the locale files').toBe('Nein');
});
