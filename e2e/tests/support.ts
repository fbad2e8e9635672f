import { expect } from '@mortise/testing/playwright';

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const follow = (page, name) => page.getByRole('link', { name, exact: true }).first().click();
export const expectToast = (page, text) =>
  expect(page.locator('[aria-live]').getByText(text)).toBeVisible();

export async function fill(page, values) {
  for (const [label, value] of Object.entries(values))
    await page.getByLabel(label, { exact: true }).fill(value);
}

export async function choose(scope, page, button, item) {
  await press(scope, button);
  await page.getByRole('menuitem', { name: item }).click();
}

export async function confirmRowAction(page, rowText, action) {
  await choose(page.getByRole('row', { name: rowText }), page, 'Actions', action);
  await press(page.getByRole('alertdialog'), action);
}

export async function signOut(page) {
  await choose(page, page, 'Your account', 'Sign out');
  await expect(page.getByLabel('Password')).toBeVisible();
}
