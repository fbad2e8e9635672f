import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

/**
 * Waits until the page has an `h1` and nothing is `aria-busy`, and checks it with axe in the dark
 * and the light theme. It leaves the page in the light theme.
 *
 * @throws An assertion error that lists each serious or critical violation.
 * @example
 * ```ts
 * import { expectAccessible, test } from '@mortise/testing/playwright';
 *
 * test('the list of orders is accessible', async ({ admin }) => {
 *   await admin.goto('/orders');
 *   await expectAccessible(admin);
 * });
 * ```
 */
export async function expectAccessible(page: Page): Promise<void> {
  await expect(page.locator('h1')).toBeAttached();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const axe = new AxeBuilder({ page }).setLegacyMode();
    // The theme changes only colours, so the other rules run once.
    if (colorScheme === 'dark') axe.withRules('color-contrast');
    const { violations } = await axe.analyze();
    const serious = violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    );
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      `${page.url()}, ${colorScheme}`,
    ).toEqual([]);
  }
}
