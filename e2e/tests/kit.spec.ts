import { api, expect, expectAccessible, test } from '@mortise/testing/playwright';
import { choose, expectToast, fill, follow, press } from './support.ts';

test("the components render, with the module's own CSS and utilities", async ({ admin: page }) => {
  await page.goto('/orders');
  await follow(page, 'Showcase');
  await expect(page.getByText('Styled by the module')).toHaveCSS('letter-spacing', '7px');
  await expect(page.getByText('Styled by the module')).toHaveCSS(
    'text-decoration-line',
    'overline',
  );
  await expect(page.getByText('Behind a flag')).toHaveCount(0);
  await expectAccessible(page);
});

test('the command palette and tabs work by keyboard, and the layout persists', async ({
  admin: page,
}) => {
  await page.goto('/orders');
  await page.getByRole('banner').evaluate((header) => header.setAttribute('data-same', 'yes'));
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox').fill('SHÖW');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.getByRole('tab', { name: 'Parts' }).press('ArrowRight');
  await expect(page.getByRole('list', { name: 'Sizes' })).toBeVisible();
  await page.keyboard.press('ArrowRight');
  await expect(page.getByRole('status', { name: 'Loading' })).toBeVisible();
  await expect(page.getByRole('banner')).toHaveAttribute('data-same', 'yes');
});

test('a phone gets a drawer, and no sideways scrolling', async ({ admin: page }) => {
  await api(page, 'POST', '/api/orders', {
    customerEmail: `${'long'.repeat(15)}@example.com`,
    total: '1',
  });
  await page.setViewportSize({ width: 360, height: 700 });
  await page.goto('/');
  await press(page, 'Open the menu');
  await follow(page.getByRole('dialog'), 'Orders');
  await expect(page.getByRole('table')).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('a chosen theme survives a reload, and a theme variable can be overridden', async ({
  admin: page,
}) => {
  await page.goto('/orders');
  await choose(page, page, 'Theme', 'Dark');
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(11, 15, 25)');
  await page.evaluate(() => document.documentElement.style.setProperty('--primary', 'teal'));
  await expect(page.getByRole('link', { name: 'New order' })).toHaveCSS(
    'background-color',
    'rgb(0, 128, 128)',
  );
});

test('the error pages render, and do not reveal the cause', async ({
  admin,
  userWith,
  expectedErrors,
}) => {
  expectedErrors.push(/status of (403|404|500)/);
  for (const [page, path, title] of [
    [await userWith([]), '/orders', 'No access'],
    [admin, '/nowhere', 'Page not found'],
    [admin, '/showcase/failing', 'That did not work'],
  ]) {
    await page.goto(path);
    await expect(page.getByRole('heading', { name: title })).toBeVisible();
    expect(await page.content()).not.toContain('secret cause');
    await expectAccessible(page);
  }
});

test('the language switcher changes the page, the menu, numbers, messages and direction', async ({
  userWith,
}) => {
  const page = await userWith(['orders.*']);
  await page.goto('/');
  await choose(page, page, 'Your account', 'Language');
  await press(page, 'Deutsch');
  await follow(page, 'Bestellungen');
  await follow(page, 'Neue Bestellung');
  await press(page, 'Speichern');
  await expect(page.getByLabel('Summe')).toHaveAccessibleDescription(
    'Dieses Feld ist erforderlich.',
  );
  await page.getByLabel('E-Mail des Kunden').fill('kunde@example.com');
  await press(page, 'Speichern');
  await expect(page.getByLabel('Summe')).toBeFocused();
  await fill(page, { Summe: '1.234,5' });
  await press(page, 'Speichern');
  await expectToast(page, 'Die Bestellung wurde angelegt.');
  await expect(page.getByRole('cell', { name: '1.234,50' })).toBeVisible();
  await expect(page.getByText('1 Ergebnis', { exact: true })).toBeVisible();

  await choose(page, page, 'Ihr Konto', 'Sprache');
  await press(page, 'العربية');
  await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
  await expect(page.getByRole('link', { name: 'Orders' })).toBeVisible();
  expect((await page.getByRole('complementary').boundingBox()).x).toBeGreaterThan(900);
});
