import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createTestDatabase } from '@mortise/testing/database';
import { expect, onTestFinished, test } from 'vitest';
import { runCli } from '../src/run-cli.ts';
import { modelOf, moduleOf, smallWorkspace } from './small-workspace.ts';

async function databaseEnvironment() {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  return { DATABASE_URL: database.url };
}

test('modules, routes and graph describe the app', async () => {
  const event = "defineEvent('two.rang', z.object({}))";
  const { mortise } = smallWorkspace({
    'modules/one/src/module.ts': moduleOf(
      'one',
      `permissions: definePermissions('one', ['view']), endpoints: [get({ permission: 'one.view', uses: { a: A } })], subscribers: [subscribe(${event}, {}, () => {})]`,
    ),
    'modules/two/src/module.ts': moduleOf(
      'two',
      `version: '2.0.0', provides: [provide(A, {}, () => 1)], publishes: [${event}], endpoints: [get({ public: true })]`,
    ),
  });
  expect((await mortise('modules')).output).toMatch(/two +2\.0\.0\none +1\.0\.0 +two/);
  expect((await mortise('routes')).output).toMatch(
    /GET +\/api\/one +one\.view +one\nGET +\/api\/two +anyone +two/,
  );
  expect((await mortise('graph')).output).toMatch(
    /^flowchart LR.*m_one -->\|"a"\| m_two.*m_two -\.->\|"two\.rang"\| m_one/s,
  );
});

test('a migration is written, applied and undone, and one that loses data needs --allow-data-loss', async () => {
  const environment = await databaseEnvironment();
  const first = smallWorkspace(
    { 'modules/one/src/models/note.ts': modelOf('title: column.text()') },
    environment,
  );
  expect((await first.mortise('migration', 'one', 'Create notes!')).output).toMatch(
    /^Wrote modules\/one\/src\/migrations\/\d{14}_create_notes\.ts$/,
  );
  expect((await first.mortise('migrate', 'status')).output).toMatch(
    /one +\d+_create_notes +pending/,
  );
  expect((await first.mortise('migrate')).output).toContain('Applied one/');
  expect((await first.mortise('migration', 'one', 'again')).output).toContain(
    'nothing was written',
  );

  const changed = (columns) => {
    const next = smallWorkspace(
      { 'modules/one/src/models/note.ts': modelOf(columns) },
      environment,
    );
    const directory = join(next.root, 'modules/one/src/migrations');
    cpSync(join(first.root, 'modules/one/src/migrations'), directory, { recursive: true });
    return { ...next, count: () => readdirSync(directory).length };
  };
  const renamed = changed('heading: column.text()');
  expect(await renamed.mortise('migration', 'one', 'rename')).toMatchObject({
    status: 1,
    output: expect.stringContaining('--rename note.title=heading'),
  });
  expect(renamed.count()).toBe(1);
  expect(
    (await renamed.mortise('migration', 'one', 'rename', '--rename', 'note.title=heading')).status,
  ).toBe(0);
  await renamed.mortise('migrate');
  expect((await renamed.mortise('migrate', 'down', 'one', '--to', 'base')).output).toMatch(
    /^Undid one\/\d+_rename\nUndid one\/\d+_create_notes$/,
  );

  const indexed = changed('title: column.text(), rank: column.integer().nullable().indexed()');
  expect((await indexed.mortise('migration', 'one', 'rank', '--concurrently')).output).toMatch(
    /^Wrote \S+_rank\.ts\nWrote \S+_rank_indexes\.ts$/,
  );
  expect((await indexed.mortise('migrate')).output).toContain('_rank_indexes');
  expect((await indexed.mortise('migration', 'one', 'again')).output).toContain(
    'nothing was written',
  );

  const dropped = changed('');
  await dropped.mortise('migration', 'one', 'drop', '--allow-data-loss');
  expect(dropped.count()).toBe(2);
});

test('seeders run in a tenant, and a module has commands of its own', async () => {
  const tenants = `import { currentTenantId } from '@mortise/db'; const seen = [];`;
  const members = `seeders: [using({}, () => seen.push(currentTenantId()))], commands: { seen: command({ summary: 'Say', options: z.object({ last: z.int() }), handle: async ({ options }) => seen.slice(-options.last).join() }) }`;
  const { mortise } = smallWorkspace(
    { 'modules/one/src/module.ts': tenants + moduleOf('one', members) },
    await databaseEnvironment(),
  );
  await mortise('seed');
  await mortise('seed', 'one', '--tenant', 'acme');
  expect((await mortise('one', 'seen', '--last', '2')).output).toBe('default,acme');
  await expect(mortise('one', 'seen', '--last', 'two')).rejects.toThrow('--last');
});

test('users create-admin creates an admin, and a second run resets the password', async () => {
  const environment = await databaseEnvironment();
  const lines = [];
  for (const _ of [1, 2]) {
    await runCli(['users', 'create-admin', '--email', 'Rescue@example.com'], {
      cwd: import.meta.dirname,
      print: (line) => lines.push(line),
      readEnvironment: () => environment,
    });
  }
  expect(lines).toEqual(
    Array(2).fill(
      expect.stringMatching(/^Sign in as rescue@example.com with this password.*: \S{20}$/),
    ),
  );
  expect(lines[0]).not.toBe(lines[1]);
});

test.each([
  [['doctr'], 'no module or command "doctr"'],
  [['doctor', '--jsn'], "Unknown option '--jsn'"],
  [['migrate', 'down'], 'migrate down <module>'],
  [['migration', 'one'], '<what changed>'],
])('mortise %j is refused with a usage hint', (args, message) =>
  expect(smallWorkspace().mortise(...args)).rejects.toThrow(message),
);
