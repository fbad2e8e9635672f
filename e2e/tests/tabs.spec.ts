import { text } from 'node:stream/consumers';
import { api, expect, test } from '@mortise/testing/playwright';
import { choose, fill, follow, press, signOut } from './support.ts';

const banner = (page) => page.getByRole('banner');
const listIn = async (page, tenant, path) =>
  (await page.request.get(path, { headers: { 'X-Tenant': tenant } })).json();

async function open(page, path) {
  await page.goto(path);
  await expect(banner(page)).toContainText('Test tenant');
}

/** Opens a second tab and switches it to a new tenant, which becomes the session's choice. */
async function switchInSecondTab(page, tenant) {
  const slug = `${tenant}-b`;
  await api(page, 'POST', '/api/tenants', { slug, name: `Second ${tenant}` });
  const second = await page.context().newPage();
  await second.goto(`/tenant?search=${slug}`);
  await press(second, 'Enter');
  await expect(banner(second)).toContainText(`Second ${tenant}`);
  await expect(second).toHaveURL('/');
  return { second, slug };
}

test('an order, an upload and an invitation land in the tenant of their tab', async ({
  admin: page,
  tenant,
}) => {
  await open(page, '/orders/create');
  const { second, slug } = await switchInSecondTab(page, tenant);

  const check = page.waitForRequest((request) => !!request.headers().precognition);
  await fill(page, { 'Customer email': 'first-tab@example.com', Total: '5' });
  expect((await check).headers()['x-tenant']).toBe(tenant);
  await press(page, 'Save');
  await expect(page.getByRole('cell', { name: 'first-tab@example.com' })).toBeVisible();
  expect((await listIn(page, tenant, '/api/orders')).totalCount).toBe(1);
  expect((await listIn(page, slug, '/api/orders')).totalCount).toBe(0);

  await follow(page, 'Files');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'plan.txt', mimeType: 'text/plain', buffer: Buffer.from('A plan') });
  const download = page.waitForEvent('download');
  await follow(page, 'plan.txt');
  expect(await text(await (await download).createReadStream())).toBe('A plan');
  expect((await listIn(page, slug, '/api/files')).totalCount).toBe(0);

  await follow(page, 'Administration');
  await follow(page, 'Members');
  await press(page, 'Invite');
  await fill(page.getByRole('dialog'), { Email: 'guest@example.com' });
  await press(page, 'Save');
  await expect(page.getByRole('cell', { name: 'guest@example.com' })).toBeVisible();
  await second.goto('/admin/members');
  await expect(banner(second)).toContainText(`Second ${tenant}`);
  await expect(second.getByText('guest@example.com')).toHaveCount(0);

  await follow(page, 'Audit log');
  const exported = page.waitForEvent('download');
  await page.getByRole('link', { name: /export/i }).click();
  expect(await text(await (await exported).createReadStream())).toContain('first-tab@example.com');
});

test('requests, frames, new tabs, reloads and Back stay in the tenant of their tab', async ({
  admin: page,
  tenant,
  context,
}) => {
  const expectOwn = (tab) => expect(tab.getByRole('heading')).toHaveText(`Page of ${tenant}`);
  await open(page, '/showcase/tenant');
  await switchInSecondTab(page, tenant);
  await press(page, 'Send requests');
  for (const client of ['useHttp', 'fetch', 'useApi'])
    await expect(page.getByText(`${client}: ${tenant}`, { exact: true })).toBeVisible();
  await expect(page.frameLocator('iframe').locator('body')).toHaveText(`In ${tenant}`);

  const opening = context.waitForEvent('page');
  await page.getByRole('link', { name: 'Prefetched' }).click({ modifiers: ['ControlOrMeta'] });
  const opened = await opening;
  await expectOwn(opened);
  await expect(opened).toHaveURL('/showcase/tenant?prefetched=1');

  await follow(page, 'Prefetched');
  await expect(page).toHaveURL(/prefetched=1$/);
  await expectOwn(page);
  await page.reload({ waitUntil: 'commit' });
  await expectOwn(page);
  await page.goBack({ waitUntil: 'commit' });
  await expectOwn(page);
  await expect(page).toHaveURL('/showcase/tenant');
});

test('the reload after a deploy stays in the tenant', async ({ admin: page, tenant }) => {
  await open(page, '/showcase/tenant');
  await switchInSecondTab(page, tenant);
  const asOldVersion = (route) =>
    route.continue({ headers: { ...route.request().headers(), 'x-inertia-version': 'old' } });
  await page.route('**/orders', asOldVersion, { times: 1 });
  const loaded = page.waitForEvent('load');
  await follow(page, 'Orders');
  await loaded;
  await expect(banner(page)).toContainText('Test tenant');
  await expect(page).toHaveURL('/orders');
});

test('a form whose tenant was deactivated is refused, and another tab can still switch', async ({
  admin: page,
  tenant,
  context,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 403/);
  const idle = await context.newPage();
  await open(idle, '/orders');
  await open(page, '/orders/create');
  await fill(page, { 'Customer email': 'late@example.com', Total: '5' });
  const { second, slug } = await switchInSecondTab(page, tenant);
  await api(second, 'PATCH', `/api/tenants/${tenant}`, { active: false });

  await press(page, 'Save');
  await expect(page.getByRole('heading', { name: 'No access' })).toBeVisible();
  expect((await listIn(page, slug, '/api/orders')).totalCount).toBe(0);

  await choose(idle, idle, 'Your account', 'Switch tenant');
  await press(idle.getByRole('row', { name: `Second ${tenant}` }), 'Enter');
  await expect(banner(idle)).toContainText(`Second ${tenant}`);
  // Their dashboards may still be loading, and signing out would make those requests fail.
  await Promise.all([idle.close(), second.close()]);
  await signOut(page);
});

test.describe('where the CSP lets a page call another origin', () => {
  test.use({ bypassCSP: true });

  test('that origin does not receive the tenant header', async ({ admin: page, host }) => {
    const url = `${host.url.replace('127.0.0.1', 'localhost')}/elsewhere`;
    await page.route(url, (route) =>
      route.fulfill({
        headers: { 'Access-Control-Allow-Origin': '*' },
        json: route.request().headers(),
      }),
    );
    await open(page, '/showcase/tenant');
    const received = await page.evaluate(async (other) => {
      const { http } = await import('@inertiajs/react');
      const { data } = await http.getClient().request({ method: 'get', url: other });
      return { byInertia: JSON.parse(data), byFetch: await (await fetch(other)).json() };
    }, url);
    expect(received.byInertia).not.toHaveProperty('x-tenant');
    expect(received.byFetch).not.toHaveProperty('x-tenant');
  });
});

test.describe('after signing out in another tab, Back shows the sign-in page', () => {
  test.beforeEach(async ({ admin: page }) => {
    await api(page, 'POST', '/api/orders', { customerEmail: 'private@example.com', total: '1' });
    await open(page, '/orders');
    await follow(page, 'New order');
    await expect(page.getByLabel('Total')).toBeVisible();
  });

  test('with the menu', async ({ admin: page, context }) => {
    const second = await context.newPage();
    await second.goto('/orders');
    await signOut(second);
    await page.goBack({ waitUntil: 'commit' });
    await expect(page.getByLabel('Password')).toBeVisible();
  });

  test('with the API, which sends no page', async ({ admin: page, expectedErrors }) => {
    expectedErrors.push(/status of 401/);
    await api(page, 'POST', '/api/auth/logout');
    await page.goBack({ waitUntil: 'commit' });
    await expect(page.getByLabel('Password')).toBeVisible();
  });

  // Automated Chromium has no back/forward cache, so this sends the event that one would.
  test('also from the back/forward cache', async ({ admin: page, context }) => {
    const second = await context.newPage();
    await second.goto('/orders');
    await signOut(second);
    const isHiddenAtOnce = await page.evaluate(() => {
      dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
      return document.body.hidden;
    });
    expect(isHiddenAtOnce).toBe(true);
    await expect(page.getByLabel('Password')).toBeVisible();
  });
});
