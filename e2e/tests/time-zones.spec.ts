import { text } from 'node:stream/consumers';
import { api, expect, test } from '@mortise/testing/playwright';
import { fill, press } from './support.ts';

// At any hour, one of these two is on another day than UTC, as New York is in the evening.
const timezoneId = new Date().getUTCHours() < 11 ? 'Etc/GMT+12' : 'Pacific/Kiritimati';
test.use({ timezoneId });

test("the audit log's filter, links and export use the viewer's days", async ({ admin: page }) => {
  await api(page, 'POST', '/api/orders', { customerEmail: 'evening@example.com', total: '1' });
  const { items } = await api(page, 'GET', '/api/audit-logs');
  const day = new Date(items[0].at).toLocaleDateString('en-CA', { timeZone: timezoneId });
  const entry = page.getByText('evening@example.com').first();

  await page.goto('/admin/audit-logs');
  await press(page, 'Filter');
  await page.getByRole('menuitem', { name: 'When' }).click();
  await fill(page.getByRole('dialog'), { From: day, To: day });
  await press(page, 'Apply');
  await expect(page).toHaveURL(/\[lte\]=/);
  await expect(entry).toBeVisible();
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: /export/i }).click();
  expect(await text(await (await download).createReadStream())).toContain('evening@example.com');

  await page.goto(`/admin/audit-logs?from=${day}&to=${day}`);
  await expect(page).toHaveURL(/timeZone=/);
  await expect(entry).toBeVisible();
});

test('a date without a time is the same in every time zone', async ({ admin: page }) => {
  await page.goto('/showcase/kit');
  await expect(page.getByText('A day:')).toHaveText('A day: Mar 8, 2026');
});
