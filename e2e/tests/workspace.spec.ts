import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import {
  api,
  test as base,
  expect,
  expectAccessible,
  signIn,
  TestHost,
} from '@mortise/testing/playwright';
import { WorkspaceCopy } from '../../tools/bench/src/workspace-copy.ts';
import {
  addEditableParts,
  expectEditsToKeepInput,
  expectHandlerErrorsOnScreen,
  expectLibraryAndEnvironmentEdits,
} from './development-loop.ts';
import { confirmRowAction, expectToast, fill, follow, press } from './support.ts';

const everyType = (entity) =>
  `number:string(20):unique,notes:text?,copies:integer,serial:bigint,amount:decimal(8,2),paid:boolean,state:enum(draft|sent),dueOn:date,sentAt:timestamp?,token:uuid?,extra:json?,parent:reference(${entity})?,order:reference?`;

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  copy: async ({}, use) => {
    const copy = new WorkspaceCopy();
    await use(copy);
    copy.remove();
  },
  /** Creates hosts in the copy, and removes them afterwards. */
  hostIn: async ({ copy }, use) => {
    const hosts = [];
    await use((...args) => {
      const host = new TestHost(args, copy.environment, copy.root);
      hosts.push(host);
      return host;
    });
    for (const host of hosts) await host.remove();
  },
  baseURL: undefined,
});
test.describe.configure({ timeout: 600_000, mode: 'parallel' });

async function open(browser, host) {
  await host.start();
  const page = await browser.newPage({ baseURL: host.url });
  await signIn(page);
  return page;
}

/** One run of tsc shows that the workspace compiles, and that it would catch these mistakes. */
async function expectTypeErrorsOnlyForMistakes(copy) {
  const mistakes = [
    ['pages/edit.tsx', 'order.customerEmail', 'order.customer', "'customer'"],
    ['pages/create.tsx', 'orders.new', 'orders.neu', '"orders.neu"'],
    ['pages/browse.tsx', "can('orders.create')", "can('orders.make')", '"orders.make"'],
    ['endpoints/views.ts', "'orders/create'", "'orders/creat'", '"orders/creat"'],
    ['endpoints/views.ts', 'order: () => orders.get(params.id)', 'order: 1', 'order: number'],
  ].map(([file, right, wrong, error]) => ({
    path: `modules/orders/src/${file}`,
    right,
    wrong,
    error,
  }));
  const originals = new Map(mistakes.map(({ path }) => [path, copy.read(path)]));
  for (const { path, right, wrong } of mistakes) copy.replace(path, right, wrong);
  const { message } = await copy.run('tsc -p tsconfig.json --pretty false').catch((error) => error);
  for (const [path, text] of originals) copy.write(path, text);

  for (const { error } of mistakes) expect(message).toContain(error);
  const failing = message.match(/^\S+(?=\(\d+,\d+\): error)/gm);
  expect(new Set(failing), message).toEqual(new Set(originals.keys()));
}

test('under nx serve host, a generated module appears, works and follows edits', async ({
  browser,
  copy,
  hostIn,
}) => {
  const host = hostIn('node_modules/.bin/nx', 'serve', 'host');
  const page = await open(browser, host);
  await page.goto('/');
  await copy.run(`nx generate module Invoice --fields "${everyType('invoice')}"`);
  await expect(page.getByRole('link', { name: 'Invoices' })).toBeVisible({ timeout: 90_000 });
  addEditableParts(copy);
  // These files and the generator's last step restart the host once more.
  await expect(async () => {
    const revision = async () =>
      (await page.request.get('/health/live')).headers()['server-timing'];
    const before = await revision();
    await page.waitForTimeout(1000);
    expect(await revision()).toBe(before);
  }).toPass();

  await api(page, 'POST', '/api/orders', { customerEmail: 'buyer@example.com', total: '1' });
  const token = crypto.randomUUID();
  await page.goto('/invoices/create');
  await fill(page, {
    Number: 'A-1',
    Notes: 'Two\nlines',
    Copies: '3',
    Serial: '9007199254740993',
    Amount: '12.5',
    'Due on': '2030-01-31',
    'Sent at': '2030-01-31T13:00',
    Token: token,
    Extra: '{',
  });
  await page.getByLabel('Paid').check();
  await page.getByLabel('State').selectOption('Sent');
  await page.getByRole('combobox', { name: 'Order' }).fill('buyer');
  await page.getByRole('option', { name: 'buyer@example.com' }).click();
  await press(page, 'Save');
  await expect(page.getByLabel('Extra')).toHaveAccessibleDescription('Enter valid JSON.');
  await expectAccessible(page);
  await fill(page, { Extra: '{"a": [1]}' });
  await press(page, 'Save');
  await expectToast(page, 'The invoice was created.');
  await follow(page, 'A-1');
  await expect(page.getByRole('definition').getByText('buyer@example.com')).toBeVisible();
  await follow(page, 'Edit');
  await fill(page, { Copies: '4' });
  await press(page, 'Save');
  await expectToast(page, 'The invoice was saved.');
  expect((await api(page, 'GET', '/api/invoices')).items).toMatchObject([
    {
      notes: 'Two\nlines',
      copies: 4,
      serial: '9007199254740993',
      amount: '12.50',
      paid: true,
      state: 'sent',
      dueOn: '2030-01-31',
      sentAt: '2030-01-31T12:00:00.000Z',
      token,
      extra: { a: [1] },
      parentId: null,
      orderId: expect.any(String),
    },
  ]);
  await expect(page.getByRole('heading', { name: 'A-1' })).toBeVisible();
  await page.goto('/invoices?filter[paid]=false');
  await expect(page.getByRole('button', { name: 'Paid: No', exact: true })).toBeVisible();
  await expect(page.getByRole('row', { name: 'A-1' })).toBeHidden();
  await page.goto('/invoices');
  await confirmRowAction(page, 'A-1', 'Delete');
  await expect(page.getByText('No invoices yet.')).toBeVisible();

  const browse = 'modules/invoices/src/pages/browse.tsx';
  const service = 'modules/invoices/src/invoice-service.ts';
  const longTimeout = { timeout: 60_000 };
  host.output = '';
  copy.replace(browse, "{t('invoices.title')}", '{broken(}');
  await expect(page.getByRole('alert')).toContainText('browse.tsx', longTimeout);
  expect(host.output).toContain('failed to build');
  copy.replace(browse, '{broken(}', '"Edited"');
  await expect(page.getByRole('heading', { name: 'Edited' })).toBeVisible(longTimeout);
  expect(new Set(host.output.match(/Built \S+/g))).toEqual(new Set(['Built @mortise/invoices']));

  const databaseProcess = () =>
    execFileSync(
      'head',
      ['-1', `${host.environment.MORTISE_DATA_DIR}/postgres/data/postmaster.pid`],
      { encoding: 'utf8' },
    );
  const database = databaseProcess();
  copy.replace(service, 'invoices.page(query)', 'invoices.page(query');
  await expect(page.getByRole('alert')).toContainText('module-broken', longTimeout);
  copy.replace(service, 'invoices.page(query', 'invoices.page({ pageSize: 7 })');
  await expect
    .poll(() => api(page, 'GET', '/api/invoices').catch(() => ({})), longTimeout)
    .toMatchObject({ pageSize: 7 });
  expect(databaseProcess()).toBe(database);

  await test.step('edits keep input', () => expectEditsToKeepInput(page, copy));
  await test.step('errors show', () => expectHandlerErrorsOnScreen(page, copy));
  await test.step('libs and .env', () => expectLibraryAndEnvironmentEdits(page, copy));

  await page.close();
  await host.stop();
  await expect
    .poll(
      () =>
        execFileSync('ps', ['-eo', 'args'], { encoding: 'utf8' })
          .split('\n')
          .filter(
            (line) => line.includes(copy.root) || line.includes(host.environment.MORTISE_DATA_DIR),
          ),
      longTimeout,
    )
    .toEqual([]);
});

test('generated code passes lint, types, tests and the doctor untouched, and can be removed', async ({
  copy,
}) => {
  for (const command of [
    `module customers --fields "${everyType('customer')}"`,
    'module tickets --fields "subject:string,number:sequence,customer:reference(customers),assignee:user?,tags:many(tag),attachments:files" --owner assignee',
    'entity ticket line_items --fields "ticket:reference:cascade,kind:enum(a|b)?"',
    'field customers "rank:sequence,contact:user?,tier:enum(basic|gold):default(basic)"',
    'endpoint tickets send --route "POST /:id/send"',
    'feature tickets archive-ticket --route "POST /:id/archive"',
    'feature tickets overdue --route "GET /overdue" --permission view --api-version 2',
    'module dataSeries --no-ui --mixins none',
  ]) {
    await copy.run(`nx generate ${command}`);
  }
  const modules = 'modules/customers modules/tickets modules/data-series';
  await copy.run(`biome ci --error-on-warnings ${modules} apps package.json`);
  await expectTypeErrorsOnlyForMistakes(copy);
  expect(await copy.run('mortise doctor')).toContain('The doctor found nothing.');
  expect(await copy.run(`vitest run ${modules}`)).toMatch(/Tests +25 passed/);

  await copy.run('mortise migrate');
  await copy.run('nx generate remove-module tickets');
  await copy.run('nx generate remove-module data-series --drop-data');
  expect(copy.has('modules/tickets')).toBe(false);
  expect(copy.read('package-lock.json')).not.toContain('@mortise/tickets');
  copy.write(
    'schemas.ts',
    `import { Workspace } from '@mortise/cli';
     const { rows } = await new Workspace('.').withDatabase([], (db) => db.run(() => db.knex().raw('select nspname from pg_namespace')));
     console.log(rows.map((row) => row.nspname).join(' '));`,
  );
  const schemas = (await copy.run('node schemas.ts')).trim().split(' ');
  expect(schemas).toContain('tickets');
  expect(schemas).not.toContain('data_series');
});

test('a page edit rebuilds one bundle, and a tab left open across the deploy recovers', async ({
  browser,
  copy,
  hostIn,
}) => {
  await copy.run(
    'nx run-many -t build && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm start',
  );
  const host = hostIn('apps/host/src/main.ts');
  const page = await open(browser, host);
  await page.goto('/account');
  await expect(page.getByRole('heading', { name: 'Profile' })).toBeVisible();

  copy.replace('modules/orders/src/pages/browse.tsx', "{t('orders.menu.orders')}", '"Deployed"');
  const output = await copy.run('nx affected -t build --output-style=static');
  expect(output.match(/nx run \S+:build(?!.*(cache|existing))/g)).toEqual(['nx run orders:build']);
  await host.stop();
  await host.start();
  await follow(page, 'Orders');
  await expect(page.getByRole('heading', { name: 'Deployed' })).toBeVisible();

  // The catalog's contracts could import this file, and so put it into the bundle of Orders.
  copy.replace('modules/catalog/src/errors.ts', 'export ', '// Changed.\nexport ');
  expect(await copy.run('nx run orders:build --output-style=static')).not.toMatch(
    /orders:build.*(cache|existing)/,
  );

  for (const name of readdirSync(copy.path('modules/orders/dist')))
    expect(copy.read(`modules/orders/dist/${name}`)).not.toContain('__mortiseRefresh');
  expect(await (await page.request.get('/orders')).text()).not.toContain('/_dev/');
  expect((await page.request.get('/_dev/client.js')).status()).toBe(404);

  await copy.run('nx build:dev orders');
  expect(
    readdirSync(copy.path('modules/orders/dist')).filter((name) => /^browse\..*\.map$/.test(name)),
  ).toHaveLength(1);
});

test('"Your first module" works word for word', async ({ browser, copy, hostIn }) => {
  for (const [, language, body] of copy
    .read('docs/first-module.md')
    .matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    if (language === 'sh' && !body.includes('serve host'))
      await copy.run(body.replace(/^npx /gm, '').trim().replaceAll('\n', ' && '));
    if (language !== 'diff') continue;
    const [header, ...lines] = body.trimEnd().split('\n');
    const side = (marks) =>
      lines
        .filter((line) => marks.includes(line[0] ?? ' '))
        .map((line) => line.slice(1))
        .join('\n');
    copy.replace(header.replace('--- ', ''), side(' -'), side(' +'));
  }
  const page = await open(browser, hostIn('tools/cli/src/main.ts', 'serve'));
  await api(page, 'POST', '/api/invoices', { number: 'A-1', amount: '5', dueOn: '2030-01-31' });
  await page.goto('/invoices');
  await confirmRowAction(page, 'A-1', 'Mark as paid');
  await expect(page.getByRole('row', { name: 'A-1' })).toContainText('Yes');
});
