import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN, freePort, TestHost } from '@mortise/testing/host';
import { test as base, expect } from '@playwright/test';
import { documentedServer, hasNginx, startNginx } from './nginx.ts';
import { choose, expectToast, fill, follow, press } from './support.ts';

const PROXIES = {
  "the guide's nginx": (server) => server,
  // A trailing slash strips the path, and without these headers nginx rewrites Host.
  'an nginx that strips the path and rewrites Host': (server) =>
    server.replace(':3000;', ':3000/;').replace(/proxy_set_header (X-Forwarded-)?Host .*/g, ''),
};

const test = base.extend({
  /** Starts a host behind nginx, and returns its public URL. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  deploy: async ({}, use) => {
    const stops = [];
    await use(async (server) => {
      const port = await freePort();
      const publicUrl = `https://localhost:${port}/shop`;
      const host = new TestHost([join(import.meta.dirname, '../../apps/host/src/main.ts')], {
        MORTISE_PUBLIC_URL: publicUrl,
        MORTISE_TRUSTED_PROXIES: '1',
        MORTISE_MULTI_TENANT: 'true',
      });
      stops.push(() => host.remove());
      await host.start();
      stops.push(await startNginx(server, port, host.url));
      return publicUrl;
    });
    for (const stop of stops.toReversed()) await stop();
  },
});
test.use({ ignoreHTTPSErrors: true });
test.skip(!hasNginx(), 'nginx is not installed');

for (const [name, adapt] of Object.entries(PROXIES)) {
  test(`behind ${name}, with TLS and below a path, the app works`, async ({ page, deploy }) => {
    const publicUrl = await deploy(adapt(documentedServer()));
    const requestsOutside = [];
    const errors = [];
    page.on('request', (request) => {
      if (!request.url().startsWith(`${publicUrl}/`)) requestsOutside.push(request.url());
    });
    page.on('pageerror', (error) => errors.push(error.message));

    await page.goto(`${publicUrl}/orders/create`);
    await fill(page, { Email: ADMIN.email, Password: ADMIN.password });
    await press(page, 'Sign in');
    await fill(page, { 'Customer email': 'buyer@example.com', Total: '-5' });
    await press(page, 'Save');
    await expect(page.getByLabel('Total', { exact: true })).toHaveAttribute('aria-invalid', 'true');
    await expect(page).toHaveURL(/\/shop\/orders\/create/);
    await fill(page, { Total: '5' });
    await press(page, 'Save');
    await expectToast(page, 'The order was created.');

    // Larger than nginx allows by default.
    const buffer = Buffer.from(randomBytes(1_000_000).toString('hex'));
    await follow(page, 'Files');
    await page
      .locator('[type=file]')
      .setInputFiles({ name: 'large.txt', mimeType: 'text/plain', buffer });
    const row = page.getByRole('row', { name: 'large.txt' });
    const download = page.waitForEvent('download');
    await row.getByRole('link', { name: 'large.txt' }).click();
    expect(readFileSync(await (await download).path()).equals(buffer)).toBe(true);
    await choose(row, page, 'Actions', 'Create a link');
    const link = await page.getByLabel('Link', { exact: true }).inputValue();
    expect((await page.request.head(link)).status()).toBe(200);

    const discovery = await (
      await page.request.get(`${publicUrl}/.well-known/openid-configuration`)
    ).json();
    expect(discovery.issuer).toBe(publicUrl);
    expect((await page.request.get(discovery.jwks_uri)).status()).toBe(200);
    const cookies = await page.context().cookies();
    expect(cookies.filter(({ secure }) => !secure)).toEqual([]);
    expect(requestsOutside).toEqual([]);
    expect(errors).toEqual([]);
  });
}
