import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { createApp } from '@mortise/core';
import { describeModule } from '@mortise/core/tooling';
import { createTestDatabase } from '@mortise/testing/database';
import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { moduleOf, smallWorkspace } from './small-workspace.ts';

const HOST_BUILD = {
  'apps/host/dist/browser.1.js': '',
  'apps/host/dist/manifest.json': JSON.stringify({
    entry: 'browser.1.js',
    imports: {},
    vendors: {},
    preload: [],
    stylesheets: { '': '@tailwind utilities;' },
    candidates: [],
    files: ['browser.1.js'],
  }),
};
const RESOLVER = `
  import { defineModule, provide, TenantResolver } from '@mortise/core';
  export default defineModule({ name: 'two', provides: [provide(TenantResolver, {}, () => ({
    resolve: (ctx) => ({ id: ctx.get('X-Tenant') || 'acme', name: '' }),
    admits: (slug) => ['acme', 'beta'].includes(slug),
  }))] });`;

async function newDatabase() {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  const sql = async (text) => {
    const client = new pg.Client(database.url);
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  };
  return { url: database.url, sql };
}

/** A checkout whose module `one` has a page with these props. Its builds are written by hand. */
function checkout(database, props = '', files = {}) {
  const environment = { DATABASE_URL: database.url };
  const view = `view({ route: 'GET /', page: 'one/home', public: true, props: { ${props} }, handle: () => ({}) })`;
  const workspace = smallWorkspace(
    {
      ...HOST_BUILD,
      'modules/one/src/module.ts': moduleOf('one', `endpoints: [${view}]`),
      'modules/one/src/pages/home.tsx': '',
      'modules/two/src/module.ts': RESOLVER,
      ...files,
    },
    environment,
  );
  const directory = join(workspace.root, 'modules/one');
  return {
    ...workspace,
    pages: async (...args) => (await workspace.mortise('pages', ...args)).output,
    async build(name, code = name) {
      const entry = `${name}.js`;
      const { contract, ...content } = await describeModule(directory);
      const manifest = {
        entry,
        pages: { 'one/home': [] },
        slots: [],
        styles: [],
        candidates: [],
        files: [entry],
      };
      rmSync(join(directory, 'dist'), { recursive: true, force: true });
      workspace.write({
        [`modules/one/dist/${entry}`]: code,
        'modules/one/dist/manifest.json': JSON.stringify(manifest),
        'modules/one/dist/release.json': JSON.stringify({
          ...content,
          expects: { contract, vendors: {} },
        }),
      });
    },
    async start(more = {}, options = {}) {
      const app = await createApp({
        directory: join(workspace.root, 'apps/host'),
        environment: {
          ...environment,
          PORT: '0',
          LOG_LEVEL: 'silent',
          MORTISE_MULTI_TENANT: 'true',
          ...more,
        },
        ...options,
      });
      onTestFinished(() => app.stop());
      await app.start();
      const url = await app.listen();
      const visit = (headers) =>
        fetch(`${url}/one`, { headers: { 'X-Inertia': 'true', ...headers } });
      const served = async (tenant) => {
        const { props } = await (await visit({ 'X-Tenant': tenant })).json();
        return (await fetch(url + props.shell.modules.one.entry)).text();
      };
      const expectServed = (acme, beta = acme) =>
        vi.waitFor(async () => {
          expect({ acme: await served('acme'), beta: await served('beta') }).toEqual({
            acme,
            beta,
          });
        }, 10_000);
      return { url, visit, expectServed, stop: () => app.stop() };
    },
  };
}

async function running(props) {
  const database = await newDatabase();
  const app = checkout(database, props);
  await app.build('installed');
  return { database, app, host: await app.start() };
}

test('a release reaches one tenant first, then all, and rollbacks undo them in turn', async () => {
  const { app, host } = await running();
  await app.build('first');
  expect(await app.pages('publish', 'One', '--tenant', ' Beta ')).toBe(
    'Published release 1 of one to beta.',
  );
  await host.expectServed('installed', 'first');
  await app.build('second');
  await app.pages('publish', 'one', '--note', 'For\nall');
  expect(await app.pages('publish', 'one')).toBe('Release 2 of one has these pages already.');
  await host.expectServed('second');
  await expect(app.pages('rollback', 'one', '--tenant', 'beta')).rejects.toThrow('for beta alone');
  expect(await app.pages('list')).toMatch(
    /\n2 +one .* all tenants +served +For all\n1 +one .* beta +replaced/,
  );

  expect(await app.pages('rollback', 'one')).toContain('Release 1 is served to beta.');
  await host.expectServed('installed', 'first');
  await expect(app.pages('rollback', 'one', '--tenant', 'acme')).rejects.toThrow(
    'no release for acme',
  );
  expect(await app.pages('rollback', 'one', '--tenant', 'beta')).toContain(
    'Everyone gets the installed',
  );
  await host.expectServed('installed');
  await expect(app.pages('rollback', 'one')).rejects.toThrow('no release to roll back');
});

test('a release outlasts a restart, and gives way to a deploy with newer pages', async () => {
  const { app, host } = await running();
  await app.build('released');
  await app.pages('publish', 'one');
  await app.build('installed');
  await (await app.start()).expectServed('released');
  await app.build('deployed');
  await (await app.start()).expectServed('deployed');
  await host.expectServed('released');
  expect(await app.pages('list', 'one')).toContain('superseded by a deploy');
});

test('a rollback gets past a deploy of the same pages, and development ignores releases', async () => {
  const { app } = await running();
  for (const name of ['good', 'bad']) {
    await app.build(name);
    await app.pages('publish', 'one');
  }
  const deployed = await app.start();
  await app.pages('rollback', 'one');
  await deployed.expectServed('good');
  await (await app.start({ MORTISE_DEV: 'true' })).expectServed('bad');
});

test("new server code takes over from a release that no longer fits, and every host's code counts", async () => {
  const { database, app, host } = await running('note: z.string().optional()');
  await app.build('released');
  await app.pages('publish', 'one');
  const next = checkout(database, 'remark: z.string().optional()');
  await next.build('installed');
  await (await next.start()).expectServed('installed');
  await host.expectServed('released');
  expect(await app.pages('list')).toMatch(/does not fit the server\n1: GET \/one, props.note: /);

  await next.build('later');
  await expect(next.pages('publish', 'one')).rejects.toThrow('1 of the 2 hosts cannot serve');
  await host.stop();
  expect(await next.pages('publish', 'one')).toContain('Published release 2');
});

test('publishing runs none of the migrations in its checkout', async () => {
  const { database } = await running();
  const ahead = checkout(database, '', {
    'modules/one/src/migrations/1_ahead.ts': "export const up = (knex) => knex.raw('not sql');",
  });
  await ahead.build('ahead');
  expect(await ahead.pages('publish', 'one')).toContain('Published');
});

test('files are served for 14 days after their last use, and 20 releases are kept', async () => {
  const { database, app, host } = await running();
  for (let number = 1; number <= 22; number++) {
    await app.build(`r${number}`);
    await app.pages('publish', 'one');
  }
  await host.stop();
  const statusesAfter = async (days) => {
    await database.sql(`update mortise.asset set used_at = used_at - interval '${days} days'`);
    const { url, stop } = await app.start();
    const statuses = {};
    for (const name of ['installed', 'r2', 'r3'])
      statuses[name] = (await fetch(`${url}/_content/one/${name}.js`)).status;
    await stop();
    return statuses;
  };
  expect(await statusesAfter(13)).toEqual({ installed: 200, r2: 200, r3: 200 });
  expect(await statusesAfter(2)).toEqual({ installed: 404, r2: 404, r3: 200 });
});

test('an outdated tab reloads, unless it stays on its page', async () => {
  const { host } = await running();
  const outdated = { 'X-Inertia-Version': 'old' };
  expect((await host.visit({ ...outdated, 'X-Keep-Page': 'one/other' })).status).toBe(409);
  const kept = await host.visit({ ...outdated, 'X-Keep-Page': 'one/home' });
  expect(await kept.json()).toMatchObject({ component: 'one/home', version: 'old' });
});

test('in development a rebuild needs no new document, and another policy does', async () => {
  const database = await newDatabase();
  const app = checkout(database);
  await app.build('first');
  const host = await app.start({ MORTISE_DEV: 'true' });
  const headers = { 'X-Inertia-Version': (await (await host.visit()).json()).version };
  await app.build('second');
  expect((await host.visit(headers)).status).toBe(200);
  const csp = { 'frame-src': ['https://pay.example.com'] };
  const withPolicy = await app.start({ MORTISE_DEV: 'true' }, { csp });
  expect((await withPolicy.visit(headers)).status).toBe(409);
});

test('a file that was edited after its build is served as its hash says', async () => {
  const app = checkout(await newDatabase());
  await app.build('installed', 'edited');
  app.write({ 'modules/one/dist/installed.js.br': brotliCompressSync('as built') });
  const { url } = await app.start();
  const hash = createHash('sha384').update('edited').digest('base64');
  expect(await (await fetch(`${url}/one`)).text()).toContain(`integrity="sha384-${hash}"`);
  const headers = { 'Accept-Encoding': 'br' };
  expect(await (await fetch(`${url}/_content/one/installed.js`, { headers })).text()).toBe(
    'edited',
  );
});

test('a mistake is refused with its cause, and publishes nothing', async () => {
  const { app } = await running();
  const expectRefusal = (args, message) => expect(app.pages(...args)).rejects.toThrow(message);
  await expectRefusal([], 'with publish, rollback or list');
  await expectRefusal(['publish'], 'Name a module. Its modules are one, two.');
  await expectRefusal(['publish', 'three'], 'no module "three"');
  await expectRefusal(['publish', 'two'], 'Run "npx nx build two"');
  await expectRefusal(['publish', 'one', '--tenant', ''], '--tenant is blank');
  await expectRefusal(['publish', 'one', '--tenant', 'acme,nobody'], 'no active tenant "nobody"');
  await expectRefusal(['publish', 'one', '--note', 'x'.repeat(201)], 'Shorten the note');
  await app.build('installed', 'other code under the same name');
  await expectRefusal(['publish', 'one'], 'one/installed.js is stored with other content');
  rmSync(join(app.root, 'modules/one/dist/installed.js'));
  await expectRefusal(['publish', 'one'], 'lacks installed.js');
  app.write({ 'modules/one/dist/release.json': '{ "catal' });
  await expectRefusal(['publish', 'one'], 'is damaged');
  expect(await app.pages('list')).toContain('There are no releases');
  await expect(checkout(await newDatabase()).pages('list')).rejects.toThrow('Check DATABASE_URL');
});

describe('the boot refuses', () => {
  const NO_DATABASE = { url: 'postgres://127.0.0.1:1/none' };

  test.each([
    [{}, { logo: 'src/absent.svg' }, 'cannot be read'],
    [{}, { favicon: 'package.json' }, 'is no image'],
    [{}, { csp: { 'script-src': ['*'] } }, 'The option csp cannot allow "*"'],
    [{ MORTISE_ASSET_URL: 'cdn.example.com' }, {}, 'MORTISE_ASSET_URL'],
  ])('%j with %j', async (environment, options, message) => {
    await expect(checkout(NO_DATABASE).start(environment, options)).rejects.toThrow(message);
  });

  test('a module whose vendor the host does not share', async () => {
    const app = checkout(NO_DATABASE, '', {
      'apps/host/dist/manifest.json': '{ "vendors": { "react": "19.3.1" } }',
      'modules/one/dist/manifest.json': '{ "vendors": ["react-select"] }',
    });
    await expect(app.start()).rejects.toThrow('import react-select, which the host does not share');
  });
});
