import { readFileSync } from 'node:fs';
import { expect, expectAccessible, test } from '@mortise/testing/playwright';

const csv = (text, name = 'orders.csv') => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(text),
});

test('a file is reviewed, imported, exported and imported again', async ({ admin: page }) => {
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const follow = (name) => page.getByRole('link', { name, exact: true }).click();
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent('download'), follow(name)]);
    return readFileSync(await file.path(), 'utf8');
  };
  const choose = (file) => page.getByLabel('Drop a file here').setInputFiles(file);

  await page.goto('/orders');
  await press('More');
  await follow('Import');
  await expect(page.getByRole('heading', { name: 'Template' })).toBeVisible();
  await choose(csv('Buyer;Total;Status\nada@example.com;1,234;Bezahlt\n<b>bob</b>;5;paid\n'));
  await expect(page.getByRole('button', { name: 'Import 2 rows' })).toBeDisabled();
  await expectAccessible(page);
  await press('A whole number: 1234');
  await page.getByLabel('Buyer').selectOption('Customer email');
  const preview = page.getByRole('region', { name: 'Preview' });
  await expect(preview.getByRole('row').nth(1)).toContainText('ada@example.com1234Paid');
  await expect(preview.getByRole('row').nth(2)).toContainText('<b>bob</b>');
  await press('Import 2 rows');
  await expect(page.getByText('The import is done, but one row failed.')).toBeVisible();
  expect(await download('Download')).toContain('address.;<b>bob</b>;5;paid');

  await follow('Show the list');
  await press('More');
  await press('Export');
  const exported = await download('CSV');
  expect(exported).toContain('ada@example.com,Paid,1234.00,');

  await follow('Import');
  await choose(csv(exported.replace('Paid', 'Shipped')));
  await page.getByLabel('Existing records').selectOption('Update by ID');
  await expect(preview.getByText('Update')).toBeVisible();
  await press('Import one row');
  await follow('Show the list');
  await expect(page.locator('tbody tr')).toHaveText([/Shipped/]);
});
