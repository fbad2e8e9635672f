import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestDatabase } from '@mortise/testing/database';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { modelOf, moduleOf, packageOf, smallWorkspace } from './small-workspace.ts';

const ROOT = join(import.meta.dirname, '../../..');
const one = (members) => ({ 'modules/one/src/module.ts': moduleOf('one', members) });
const two = (members) => ({ 'modules/two/src/module.ts': moduleOf('two', members) });
const file = (name, text) => ({ [`modules/one/src/${name}`]: text });
const dependingOn = (name, other) => ({
  [`modules/${name}/package.json`]: packageOf(name, { dependencies: { [`@acme/${other}`]: '*' } }),
  [`modules/${name}/src/link.ts`]: `import '@acme/${other}/contracts';`,
});
const usingCore = (call) =>
  file('unused.ts', `import * as core from '@mortise/core'; export const unused = core.${call};`);
const flag = (key) => `defineFlag({ key: '${key}' })`;
const setting = (key) => `defineSetting({ key: '${key}', type: 'text', default: '' })`;
const migration = (sql) =>
  file('migrations/1_by_hand.ts', `export const up = (knex) => knex.raw('${sql}');`);
const sortedNotes = (options = '') =>
  file(
    'models/note.ts',
    `import { column, compose, defineTable, MultiTenant, Repository } from '@mortise/db';
    const NoteTable = defineTable('one', 'note', { title: column.string() }, { ${options} });
    export class Note extends compose(NoteTable, MultiTenant) {}
    export const notes = new Repository(Note, { sortable: ['title'] });`,
  );

const CASES = [
  ['import-internal', file('peek.ts', "import '../../two/src/module.ts';")],
  ['import-internal', file('peek.ts', "export type { X } from '@acme/two/src/module.ts';")],
  ['import-internal', file('peek.ts', "import('@acme/two');")],
  ['dependency-undeclared', file('peek.ts', "import '@acme/two/contracts';")],
  ['cycle', { ...dependingOn('one', 'two'), ...dependingOn('two', 'one') }],
  [
    'cycle',
    {
      ...one('provides: [provide(A, { b: B }, () => 1)]'),
      ...two('provides: [provide(B, { a: A }, () => 1)]'),
    },
  ],
  [
    'library-imports-module',
    {
      'libs/shared/package.json': '{ "name": "shared" }',
      'libs/shared/src/index.ts': "import '@acme/one/contracts';",
    },
  ],
  [
    'server-code-in-browser',
    {
      ...file('pages/home.tsx', "import '../store.ts';"),
      ...file('store.ts', "import '@mortise/db';"),
    },
  ],
  ['server-code-in-browser', file('contracts.ts', "import 'node:fs';")],
  ['model-foreign-schema', file('models/note.ts', modelOf('', 'MultiTenant', 'two'))],
  [
    'model-foreign-schema',
    file('models/note.ts', modelOf("otherId: column.reference('two.thing')")),
  ],
  ['module-name-invalid', { 'modules/one/src/module.ts': moduleOf(' ') }],
  ['module-name-duplicate', { 'modules/two/src/module.ts': moduleOf('one') }],
  ['module-empty', one('onStart: undefined')],
  ['module-unlisted', { 'modules/three/package.json': packageOf('three') }],
  [
    'module-incompatible',
    {
      'modules/three/package.json': JSON.stringify({
        ...JSON.parse(packageOf('three')),
        peerDependencies: { '@mortise/core': '^99.0.0' },
      }),
    },
  ],
  ['module-broken', file('module.ts', 'export default {')],
  [
    'package-not-installed',
    { 'apps/host/package.json': '{ "name": "host", "dependencies": { "@acme/absent": "*" } }' },
  ],
  ['route-invalid', one("endpoints: [get({ route: 'FETCH /' })]")],
  [
    'route-clash',
    {
      ...one("endpoints: [get({ route: 'GET /:id' })]"),
      ...two("routePrefix: '/api/one', endpoints: [get({ route: 'GET /:key' })]"),
    },
  ],
  ['contract-missing', one('endpoints: [get({ uses: { a: A } })]')],
  [
    'contract-duplicate',
    {
      ...one('provides: [provide(A, {}, () => 1)]'),
      ...two('provides: [provide(A, {}, () => 1)]'),
    },
  ],
  [
    'contract-lifetime',
    one("provides: [provide(A, {}, () => 1, { per: 'request' }), provide(B, { a: A }, () => 1)]"),
  ],
  ['page-missing', one("endpoints: [view({ route: 'GET /', page: 'one/home' })]")],
  [
    'prop-reserved',
    one("endpoints: [view({ route: 'GET /', page: 'one/home', props: { errors: {} } })]"),
  ],
  ['csp-invalid', one("csp: { 'script-src': ['*'] }")],
  ['icon-invalid', file('icons/truck.svg', 'GIF89a')],
  ['page-unused', file('pages/home.tsx', '')],
  ['vite-config-missing', file('pages/home.tsx', '')],
  ['names-outdated', file('pages/home.tsx', '')],
  ['vendor-bundled', file('pages/home.tsx', "import 'react/jsx-dev-runtime';")],
  ['vendor-bundled', { 'modules/one/dist/page.js': 'Symbol.for("react.transitional.element")' }],
  ['permission-undeclared', one("endpoints: [get({ permission: 'one.fly' })]")],
  ['permission-undeclared', file('pages/home.tsx', "can('one.fly');")],
  ['permission-duplicate', one("permissions: definePermissions('one', ['view', 'view'])")],
  ['permission-misnamed', one("permissions: definePermissions('two', ['view'])")],
  ['flag-undeclared', file('pages/home.tsx', "useFlag('one.beta');")],
  ['flag-duplicate', one(`flags: [${flag('one.beta')}, ${flag('one.beta')}]`)],
  ['flag-misnamed', one(`flags: [${flag('one.Beta test')}]`)],
  ['job-misnamed', one(`subscribers: [subscribe({}, {}, () => {}, { durable: 'mail' })]`)],
  [
    'job-duplicate',
    one(`subscribers: [1, 2].map(() => subscribe({}, {}, () => {}, { durable: 'one.mail' }))`),
  ],
  ['job-unhandled', usingCore("defineJob('one.remind', {})")],
  ['job-unregistered', usingCore('handleJob(Remind, {}, () => {})')],
  ['subscriber-unregistered', usingCore('subscribe(Rang, {}, () => {})')],
  ['provider-unregistered', usingCore('provide(A, {}, () => 1)')],
  ['mail-unregistered', file('mail/welcome.en.liquid', 'Subject: Hello')],
  ['setting-undeclared', file('settings.ts', `${setting('one.size')};`)],
  ['setting-duplicate', one(`settings: [${setting('one.size')}, ${setting('one.size')}]`)],
  ['setting-misnamed', one(`settings: [${setting('size')}]`)],
  ['menu-link-dead', one("menu: [{ section: 'navbar', label: 'core.ui.yes', href: '/nowhere' }]")],
  ['locale-broken', file('locales/en.json', '{ "a": }')],
  ['translation-missing', file('pages/home.tsx', "t('one.absent');")],
  [
    'translation-missing',
    { ...file('locales/en.json', '{ "a": "A" }'), ...file('locales/de.json', '{}') },
  ],
  ['translation-unused', file('locales/en.json', '{ "a": "A" }')],
  [
    'translation-mismatch',
    {
      ...file('locales/en.json', '{ "a": "{{x}}" }'),
      ...file('locales/de.json', '{ "a": "{{y}}" }'),
    },
  ],
  ['model-tenancy-undeclared', file('models/note.ts', modelOf('', 'Audited'))],
  [
    'model-defined-twice',
    {
      ...file('models/note.ts', modelOf()),
      ...file('models/other.ts', modelOf('', 'MultiTenant, Audited')),
    },
  ],
  ['model-invalid', file('models/note.ts', modelOf('replies: hasMany(() => Note)'))],
  ['entity-missing', file('models/note.ts', modelOf("shop: belongsTo({ name: 'shops.shop' })"))],
  ['model-drift', file('models/note.ts', modelOf())],
  ['index-missing', sortedNotes("sorts: ['title']")],
  [
    'list-invalid',
    {
      ...file('models/note.ts', modelOf('title: column.string()')),
      ...file(
        'module.ts',
        `import { defineList, defineModule } from '@mortise/core';
        import { Note } from './models/note.ts';
        const list = defineList(Note, { name: 'two', permission: 'one.view', columns: { title: {} } });
        export default defineModule({ name: 'one', lists: [list] });`,
      ),
    },
  ],
  ['migration-broken', migration('not sql')],
  [
    'policy-missing',
    {
      ...file('models/note.ts', modelOf()),
      ...migration('create table one.note (id uuid, tenant_id text)'),
    },
  ],
  ['database-unreachable', {}, { DATABASE_URL: 'postgres://127.0.0.1:1/none' }],
];

test('a valid workspace has no findings', async () => {
  expect(await smallWorkspace().mortise('doctor')).toEqual({
    status: 0,
    output: 'The doctor found nothing.',
  });
});

test.each(CASES)('%s is found (%#)', async (code, files, environment = {}) => {
  const { status, output } = await smallWorkspace(files, environment).mortise('doctor', '--json');
  const { diagnostics } = JSON.parse(output);
  const text = expect.stringMatching(/\w/);
  expect(diagnostics).toContainEqual({
    code,
    severity: expect.stringMatching(/error|warning/),
    message: text,
    file: text,
    fix: text,
  });
  expect(status).toBe(Number(diagnostics.some(({ severity }) => severity === 'error')));
});

test('migration-pending, and a policy that was dropped from the database, are found', async () => {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  const { mortise, findings } = smallWorkspace(file('models/note.ts', modelOf()), {
    DATABASE_URL: database.url,
  });
  await mortise('migration', 'one', 'create notes');
  expect(await findings()).toContainEqual(
    expect.objectContaining({ code: 'migration-pending', file: 'modules/one/src/migrations' }),
  );
  await mortise('migrate');
  const client = new pg.Client(database.url);
  await client.connect();
  await client.query('drop policy tenant_isolation on one.note').finally(() => client.end());
  expect(await findings()).toMatchObject([{ code: 'policy-missing' }]);
});

test('a sort without an index is only a warning, which names the file, the field and the fix', async () => {
  const { mortise } = smallWorkspace(sortedNotes());
  await mortise('migration', 'one', 'create notes');
  const { status, output } = await mortise('doctor', '--json');
  expect(status).toBe(0);
  expect(JSON.parse(output).diagnostics).toEqual([
    {
      code: 'index-missing',
      severity: 'warning',
      file: 'modules/one/src/models/note.ts',
      message: expect.stringContaining('the sort by "title" of one.note'),
      fix: expect.stringMatching(/defineList.*sorts: \['title'\]/),
    },
  ]);
});

test('--fix fixes the findings that have an automatic fix', async () => {
  const { mortise } = smallWorkspace({
    'apps/host/package.json': '{ "name": "host", "dependencies": { "@acme/one": "*" } }',
    ...one("endpoints: [view({ route: 'GET /', page: 'one/home' })]"),
    ...file('pages/home.tsx', "import '@acme/two/contracts';"),
  });
  expect((await mortise('doctor')).output).toContain('Errors: 3. Warnings: 1.');
  expect(await mortise('doctor', '--fix')).toMatchObject({
    status: 0,
    output: expect.stringContaining('The doctor found nothing.'),
  });
});

test('every code has a test case and a line in the docs', () => {
  const source = globSync(`${ROOT}/{libs/core,tools/cli}/src/**/*.ts`)
    .map((each) => readFileSync(each, 'utf8'))
    .join('');
  const codes = [...source.matchAll(/diagnostic\(\s*['`]([^'`]+)/g)].flatMap(([, code]) => {
    if (!code.startsWith('$')) return code;
    const kinds = ['permission', 'flag', 'setting'];
    if (!code.endsWith('undeclared')) kinds.push('job');
    return kinds.map((kind) => code.replace(/\$\{kind\}/, kind));
  });
  const documented = [
    ...readFileSync(join(ROOT, 'docs/doctor.md'), 'utf8').matchAll(/^\| `([a-z-]+)`/gm),
  ].map(([, code]) => code);
  expect(new Set([...CASES.map(([code]) => code), 'migration-pending'])).toEqual(new Set(codes));
  expect(new Set(documented)).toEqual(new Set(codes));
});
