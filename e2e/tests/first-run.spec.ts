import { test as base, expect, TestHost } from '@mortise/testing/playwright';
import { confirmRowAction, expectToast, fill, follow, press } from './support.ts';

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern
  ownHost: async ({}, use) => {
    const host = new TestHost(['apps/host/src/main.ts'], { MORTISE_ADMIN_PASSWORD: '' });
    await host.start();
    await use(host);
    await host.remove();
  },
  baseURL: ({ ownHost }, use) => use(ownHost.url),
});

test('the printed password signs in, and an order survives a stop and a kill until it is deleted', async ({
  page,
  ownHost: host,
}) => {
  const [, password] = /shown only now: (\S+)/.exec(host.output);
  await page.goto('/orders');
  await fill(page, { Email: ' Admin@Example.com ', Password: password });
  await press(page, 'Sign in');
  await expect(page.getByText('There are no orders yet.')).toBeVisible();

  await follow(page, 'New order');
  await fill(page, { 'Customer email': 'buyer@example.com', Total: '1,234.5' });
  await press(page, 'Save');
  await expectToast(page, 'The order was created.');
  await follow(page, 'buyer@example.com');
  await page.getByLabel('Status').selectOption('Paid');
  await press(page, 'Save');
  await expectToast(page, 'The order was saved.');

  for (const signal of ['SIGINT', 'SIGKILL']) {
    await host.stop(signal);
    await host.start();
    expect(host.output).not.toContain('password');
    await page.reload();
    await expect(page.getByRole('row', { name: 'buyer@example.com Paid 1,234.50' })).toBeVisible();
  }
  await confirmRowAction(page, 'buyer@example.com', 'Delete');
  await expect(page.getByText('There are no orders yet.')).toBeVisible();
});
