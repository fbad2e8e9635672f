import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startScratchPostgres } from '@mortise/db/tooling';
import { test as base, expect } from '@playwright/test';
import pg from 'pg';
import { headersOf, ownTests } from '../existing-app/own-tests.ts';
import { createShop, SCHEMA } from '../existing-app/shop.ts';
import { STAGES, startStage } from '../existing-app/stages.ts';
import { expectToast, fill, follow, press } from './support.ts';

// One database goes through all the stages.
base.describe.configure({ mode: 'serial' });
const shared = {};
const test = base.extend({ baseURL: ({ locale: _ }, use) => use(shared.url) });

test.beforeAll(async () => {
  shared.postgres = await startScratchPostgres();
  // `end` resolves before a pool's sockets close, so stopping the server may still raise errors.
  shared.db = new pg.Pool({ connectionString: shared.postgres.url }).on('error', () => {});
  shared.directory = mkdtempSync(join(tmpdir(), 'mortise-shop-'));
  await shared.db.query(SCHEMA);
});

test.afterAll(async () => {
  await shared.db.end();
  await shared.postgres.stop();
  rmSync(shared.directory, { recursive: true });
});

function stage(title, options, moreTests = () => {}) {
  test.describe(title, () => {
    const running = {};
    test.beforeAll(async () => {
      const environment = {
        DATABASE_URL: shared.postgres.url,
        MORTISE_DATA_DIR: shared.directory,
        LOG_LEVEL: 'error',
      };
      const { mortise, shop } = options
        ? await startStage(options, shared.db, environment)
        : { shop: createShop(shared.db) };
      Object.assign(running, { mortise, server: shop.listen(0, '127.0.0.1') });
      await once(running.server, 'listening');
      shared.url = `http://127.0.0.1:${running.server.address().port}`;
    });
    test.afterAll(async () => {
      running.server.close().closeAllConnections();
      await running.mortise?.stop();
    });
    moreTests();
    ownTests(test);
  });
}

stage('before Mortise');

stage('coexisting', STAGES.coexisting, () => {
  test('nothing is added to the schema public', async () => {
    const { rows } = await shared.db.query(
      `select tablename from pg_tables where schemaname = 'public' order by 1`,
    );
    expect(rows.map(({ tablename }) => tablename)).toEqual(['customers', 'refunds', 'staff']);
  });
});

stage('a first module', STAGES.firstModule, () => {
  test('the module has taken over the prefix', async ({ request }) => {
    const response = await request.post('/api/customers', {
      headers: await headersOf(request, 'clerk'),
      data: { name: '' },
    });
    expect((await response.json()).errors).toHaveProperty('name');
  });
});

stage('permissions and the audit log', STAGES.permissionsAndAudit, () => {
  test('permissions are granted in Mortise, and an old route obeys them', async ({ request }) => {
    const clerk = await headersOf(request, 'clerk');
    const manager = await headersOf(request, 'manager');
    const grant = (permissions) =>
      request.put('/api/permissions/users/2', {
        headers: manager,
        data: { permissions },
        failOnStatusCode: true,
      });
    await grant(['customers.*']);
    const refund = await request.post('/api/refunds', {
      headers: clerk,
      data: { customerId: 1, reason: 'Warped' },
    });
    expect(refund.status()).toBe(201);
    await grant(['customers.view', 'customers.create']);
    const { items } = await (
      await request.get('/api/audit-logs?kind=event', { headers: manager })
    ).json();
    expect(items).toContainEqual(
      expect.objectContaining({
        action: 'customers.refunded',
        userName: 'clerk',
        after: expect.objectContaining({ reason: 'Warped' }),
      }),
    );
  });

  test("the old code's write shares the transaction", async ({ request }) => {
    const count = async () => (await shared.db.query('select from refunds')).rowCount;
    const before = await count();
    const response = await request.post('/api/refunds', {
      headers: await headersOf(request, 'manager'),
      data: { customerId: 1, reason: 5 },
    });
    expect(response.ok()).toBe(false);
    expect(await count()).toBe(before);
  });
});

stage('pages under /admin', STAGES.pages, () => {
  test('links, redirects, cookies, requests and assets stay under the sub-path', async ({
    page,
  }) => {
    const requestsOutside = [];
    const errors = [];
    page.on('request', (request) => {
      const { pathname } = new URL(request.url());
      if (!/^\/(admin|login|favicon)/.test(pathname)) requestsOutside.push(request.url());
    });
    page.on('console', (message) => {
      if (message.type() === 'error') errors.push(message.text());
    });
    await page.goto('/admin/orders');
    await fill(page, { Name: 'manager' });
    await press(page, 'Enter');
    await follow(page, 'New order');
    await fill(page, { 'Customer email': 'buyer@example.com', Total: '5' });
    await press(page, 'Save');
    await expect(page.getByRole('cell', { name: 'buyer@example.com' })).toBeVisible();
    await expect(page).toHaveURL('/admin/orders');
    await expect(page.getByRole('link', { name: 'Orders' }).first()).toHaveAttribute(
      'aria-current',
      'page',
    );
    await page.getByRole('searchbox').fill('buyer');
    await expect(page).toHaveURL('/admin/orders?search=buyer');
    await follow(page, 'buyer@example.com');
    await page.getByRole('tab', { name: 'History' }).click();
    await expect(page.getByRole('tabpanel').getByText('manager').first()).toBeVisible();

    await follow(page, 'Files');
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'plan.txt', mimeType: 'text/plain', buffer: Buffer.from('A plan') });
    const download = await page.getByRole('link', { name: 'plan.txt' }).getAttribute('href');
    expect(await (await page.request.get(download)).text()).toBe('A plan');
    await follow(page, 'Dashboard');
    await expect(page).toHaveURL(/\/admin\/?$/);
    await page.goto('/admin/admin/roles/create');
    await fill(page, { Name: 'Buyers' });
    await press(page, 'Save');
    await expectToast(page, 'The change was saved.');

    const links = await page
      .locator('a[href]')
      .evaluateAll((all) => all.filter(({ hash }) => !hash).map(({ pathname }) => pathname));
    const cookies = (await page.context().cookies()).filter(({ name }) => name !== 'jwt');
    expect(requestsOutside).toEqual([]);
    expect(errors).toEqual([]);
    expect(links.filter((path) => !path.startsWith('/admin/'))).toEqual([]);
    expect([...new Set(cookies.map(({ path }) => path))]).toEqual(['/admin']);
  });
});
