import { expect, test } from '@mortise/testing/playwright';
import { expectToast, fill, follow, press } from './support.ts';

const FAILED = 'This part of the page could not be shown.';

test('a page that fails to render does not break the layout, nor a slot the other slots', async ({
  admin: page,
  expectedErrors,
}) => {
  expectedErrors.push(/Broken on purpose/);
  await page.goto('/showcase/cards');
  await expect(page.getByText(FAILED)).toBeVisible();
  await expect(page.getByText('A note on nothing')).toBeVisible();
  await page.goto('/showcase/broken');
  await expect(page.getByText(FAILED)).toBeVisible();
  await follow(page, 'Orders');
  await expect(page.getByText('There are no orders yet.')).toBeVisible();
});

for (const [times, outcome] of [
  [1, 'There are no orders yet.'],
  [100, FAILED],
]) {
  test(`a chunk that is missing ${times === 1 ? 'after a deploy' : 'permanently'} causes one reload`, async ({
    admin: page,
    expectedErrors,
  }) => {
    expectedErrors.push(/404|dynamically imported/);
    await page.goto('/account');
    await expect(page.getByRole('heading', { name: 'Profile' })).toBeVisible();
    await page.route('**/_content/orders/browse.*', (route) => route.fulfill({ status: 404 }), {
      times,
    });
    let loads = 0;
    page.on('load', () => loads++);
    await follow(page, 'Orders');
    await expect.poll(() => loads).toBe(1);
    await expect(page.getByText(outcome)).toBeVisible();
    await follow(page, 'Dashboard');
    await expect(page.getByRole('heading', { name: 'Dashboard' })).toBeVisible();
    expect(loads).toBe(1);
  });
}

test('a lost connection keeps what was typed', async ({ admin: page, expectedErrors }) => {
  expectedErrors.push(/ERR_FAILED/);
  await page.goto('/orders/create');
  await fill(page, { Total: '5' });
  await page.route('**/orders', (route) => route.abort());
  await press(page, 'Save');
  await expectToast(page, 'The server cannot be reached.');
  await expect(page.getByLabel('Total')).toHaveValue('5');
});
