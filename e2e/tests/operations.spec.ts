import { api, expect, expectAccessible, test } from '@mortise/testing/playwright';
import { choose, expectToast, fill, follow, press } from './support.ts';

test('an order shows in the jobs, the mailbox and its own history', async ({ admin: page }) => {
  await page.goto('/admin/jobs');
  await expect(page.getByText('There are no jobs.')).toBeVisible();
  const { id } = await api(page, 'POST', '/api/orders', {
    customerEmail: 'buyer@example.com',
    total: '5',
  });
  await api(page, 'PATCH', `/api/orders/${id}`, { status: 'paid' });
  await expect(page.getByRole('row', { name: 'orders.confirm Done' })).toBeVisible();

  await follow(page, 'Mail');
  await follow(page, 'We have your order');
  await expect(page.frameLocator('iframe').getByText('comes to 5.00')).toBeVisible();
  await page.goto(`/orders/${id}/edit`);
  await page.getByRole('tab', { name: 'History' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('Status: Pending → Paid');
  await expectAccessible(page);
});

test('an email template is edited beside its preview, and reset', async ({ admin: page }) => {
  await page.goto('/admin/email/templates');
  await follow(page, 'orders/confirmation (en)');
  await fill(page, { Body: '<p style="color:red">Due: {{ total }}</p>' });
  await press(page, 'Save');
  await expect(page.frameLocator('iframe').getByText('Due: 19.90')).toHaveCSS(
    'color',
    'rgb(255, 0, 0)',
  );
  await press(page, 'Reset');
  await press(page.getByRole('alertdialog'), 'Reset');
  await expect(page.getByLabel('Body')).toHaveValue(/Thank you/);
});

test('the file manager uploads into a folder, shares, trashes and restores', async ({
  admin: page,
}) => {
  await page.goto('/files');
  await press(page, 'New folder');
  await fill(page, { Name: 'Papers' });
  await press(page, 'Save');
  await follow(page, 'Papers');
  await expect(page.getByRole('heading', { name: 'Papers' })).toBeVisible();
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'Übung.txt', mimeType: 'text/plain', buffer: Buffer.from('hello') });
  const row = page.getByRole('row', { name: 'Übung.txt' });
  await choose(row, page, 'Actions', 'Create a link');
  expect(
    await (await fetch(await page.getByLabel('Link', { exact: true }).inputValue())).text(),
  ).toBe('hello');
  await expectAccessible(page);
  await choose(row, page, 'Actions', 'Move to the trash');
  await expect(row).toHaveCount(0);
  await follow(page, 'Trash');
  await choose(row, page, 'Actions', 'Restore');
  await expect(row).toHaveCount(0);
});

test('a setting, a flag and a rate limit are changed in the UI', async ({
  admin: page,
  tenant,
}) => {
  await page.goto('/admin/settings');
  await page.getByLabel('Orders on one page').fill('3');
  await page.keyboard.press('Enter');
  await expectToast(page, 'The setting was saved.');
  await press(page, 'Reset');
  await expect(page.getByLabel('Orders on one page')).toHaveValue('20');

  await follow(page, 'Feature flags');
  await press(page.locator('section', { hasText: 'showcase.preview' }), 'Override');
  await page.getByLabel('For', { exact: true }).selectOption('Tenant');
  await page.getByLabel('Tenant', { exact: true }).selectOption(tenant);
  await press(page, 'Save');
  await expect(page.getByRole('row', { name: `Tenant ${tenant} On` })).toBeVisible();

  await follow(page, 'Rate limits');
  await press(page.locator('section', { hasText: 'Test mail' }), 'Edit');
  await fill(page, { Requests: '21' });
  await press(page, 'Save');
  await expect(page.getByText('21 in 3,600 s for each tenant')).toBeVisible();
  await page.goto('/showcase/kit');
  await expect(page.getByText('Behind a flag')).toBeVisible();
});
