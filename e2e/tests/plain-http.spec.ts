import { ADMIN, test as base, expect, TestHost } from '@mortise/testing/playwright';
import { expectToast, fill, follow, press, signOut } from './support.ts';

const NAME = 'intranet.test';

// An insecure context, and below the public URL's path as well.
const test = base.extend({
  launchOptions: [
    ({ launchOptions }, use) =>
      use({
        ...launchOptions,
        args: [...(launchOptions.args ?? []), `--host-resolver-rules=MAP ${NAME} 127.0.0.1`],
      }),
    { scope: 'worker' },
  ],
  host: [
    async ({ hostEntry }, use) => {
      const host = new TestHost([hostEntry], {
        MORTISE_MULTI_TENANT: 'true',
        MORTISE_PUBLIC_URL: `http://${NAME}/office`,
      });
      await host.start();
      await use(host);
      await host.remove();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ host }, use) => use(`http://${NAME}:${new URL(host.url).port}`),
});

test.beforeEach(async ({ page, expectedErrors }) => {
  expectedErrors.push(/Cross-Origin-Opener-Policy header has been ignored/);
  await page.goto('/office/orders');
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await fill(page, { Email: ADMIN.email, Password: ADMIN.password });
  await press(page, 'Sign in');
  await expect(page.getByRole('heading', { name: 'Orders' })).toBeVisible();
});

test('forms and Back work, and Back shows nothing after signing out', async ({ page, context }) => {
  await follow(page, 'New order');
  await fill(page, { 'Customer email': 'private@example.com', Total: '5' });
  await press(page, 'Save');
  await expect(page.getByRole('cell', { name: 'private@example.com' })).toBeVisible();
  const second = await context.newPage();
  await second.goto('/office/orders');
  for (const tab of [page, second]) {
    await follow(tab, 'Files');
    await expect(tab.getByRole('heading', { name: 'Files' })).toBeVisible();
  }
  await page.goBack();
  await expect(page.getByRole('cell', { name: 'private@example.com' })).toBeVisible();

  await signOut(page);
  for (const tab of [page, second]) {
    await tab.goBack({ waitUntil: 'commit' });
    await expect(tab).toHaveURL(/\/office\/account\/login\?returnTo=%2Forders$/);
    await expect(tab.getByLabel('Password')).toBeVisible();
  }
});

test("a list's search and columns stay under the base path", async ({ page }) => {
  await page.goto('/office/orders?search=nothing');
  await press(page, 'Columns');
  await page.getByRole('menuitemcheckbox', { name: 'Total' }).click();
  await page.keyboard.press('Escape');
  await page.getByRole('searchbox').clear();
  await expect(page).toHaveURL('/office/orders?columns=customerEmail,status');
});

test('copying works, and every kind of redirect stays under the base path', async ({ page }) => {
  await page.goto('/office/showcase/kit');
  await press(page, 'Copy');
  await expectToast(page, 'Copied.');
  await page.goto('/office/showcase/nested');
  await press(page, 'full-visit');
  await expect(page).toHaveURL('/office/showcase/nested?step=9');
  await expectToast(page, 'Copied.');
  await press(page, 'to-fragment');
  await expect(page).toHaveURL('/office/showcase/props#part');
});

test('passkeys are not offered, and the page says why', async ({ page }) => {
  await page.goto('/office/account/security');
  await expect(page.getByText('only when this site is opened over HTTPS')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Add a passkey' })).toBeHidden();
  await page.goto('/office/orders');
  await signOut(page);
  await expect(page.getByRole('button', { name: 'Use a passkey' })).toBeHidden();
});
