import { join } from 'node:path';
import { ADMIN, expect, TestHost, test } from '@mortise/testing/playwright';
import { forward, serve } from './loopback.ts';
import { choose, fill, follow, press } from './support.ts';

const TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';
const PAY = `payment.append(Object.assign(document.createElement('iframe'), {
  title: 'Card', src: new URL('/card', document.currentScript.src) }))`;

test('a host with its own brand, layout and page runs npm components, with assets from a CDN', async ({
  browser,
}) => {
  const host = new TestHost([join(import.meta.dirname, '../fixtures/own-host/src/main.ts')]);
  await using cleanUp = new AsyncDisposableStack();
  cleanUp.defer(() => host.remove());
  const tileReferrers = new Set();
  using provider = await serve(({ url, headers }, response) => {
    const send = (type, body) => response.writeHead(200, { 'Content-Type': type }).end(body);
    if (url === '/pay.js') return send('text/javascript', PAY);
    if (url === '/card') return send('text/html', '<input aria-label="Card number">');
    tileReferrers.add(headers.referer);
    send('image/svg+xml', TILE);
  });
  using cdn = await serve((incoming, response) => forward(host.url, incoming, response));
  host.environment.PROVIDER_URL = `http://localhost:${provider.port}`;
  host.environment.MORTISE_ASSET_URL = `${cdn.url}/`;
  await host.start();

  const page = await browser.newPage({ baseURL: host.url });
  cleanUp.defer(() => page.close());
  const errors = [];
  const assets = [];
  page.on('pageerror', ({ message }) => errors.push(message));
  page.on('console', (message) => {
    if (message.type() === 'error' && !message.text().includes('409')) errors.push(message.text());
  });
  page.on(
    'request',
    (request) => request.url().includes('/_content/') && assets.push(request.url()),
  );

  await test.step('the sign-in page is replaced, and has the brand and the head tags', async () => {
    const policy = (await page.goto('/account')).headers()['content-security-policy'];
    expect(policy).toContain('https://metrics.example.com');
    expect(policy).not.toContain('localhost');
    await expect(page.getByRole('heading', { name: 'Welcome aboard' })).toHaveCSS(
      'letter-spacing',
      '3px',
    );
    await expect(page.locator('html')).toHaveAttribute('data-head', 'ran');
    const imageAt = async (url) => (await fetch(await url)).text();
    expect(await imageAt(page.locator('header img').getAttribute('src'))).toContain('<circle');
    expect(await imageAt(page.locator('link[rel=icon]').getAttribute('href'))).toContain('<rect');
    await fill(page, { Email: ADMIN.email, Password: ADMIN.password });
    await press(page, 'Sign in');
  });

  await test.step("the layout is the host's, and the menu has the module's icon", async () => {
    await expect(page.getByRole('heading', { name: 'Profile' })).toBeVisible();
    await expect(page.getByRole('banner').first()).toHaveCSS('border-bottom-width', '8px');
    const icon = page.getByRole('link', { name: 'Atlas' }).locator('svg');
    await expect(icon).toHaveCSS('mask-image', /atlas\/icons\/compass\./);
  });

  await test.step('a shared vendor, a map and a payment frame work', async () => {
    await follow(page, 'Atlas');
    await page.getByLabel('Country').fill('nor');
    await expect(page.locator('.country__menu')).toHaveCSS('position', 'absolute');
    await page.getByRole('option', { name: 'Norway' }).click();
    await expect(page.locator('.leaflet-tile-loaded').first()).toBeVisible();
    expect([...tileReferrers]).toEqual([`${host.url}/`]);
    await press(page, 'Pay');
    await page.frameLocator('iframe').getByLabel('Card number').fill('4242');
  });

  expect(errors).toEqual([]);
  expect(assets.filter((url) => !url.startsWith(`${cdn.url}/_content/`))).toEqual([]);
  expect(assets).toContainEqual(expect.stringContaining('/host/react-select.'));

  await test.step('a chunk that the CDN has changed does not run', async () => {
    await page.route('**/_content/users/security.*', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `document.title='Changed';${await response.text()}` });
    });
    await page.goto('/account');
    await choose(page, page, 'Your account', 'Security');
    await expect.poll(() => errors.join()).toMatch(/integrity/);
    await expect(page).not.toHaveTitle('Changed');
  });
});
