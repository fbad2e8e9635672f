import { TestHost } from '@mortise/testing/playwright';
import type { Response } from '@playwright/test';
import { browse } from './browse.ts';
import { report } from './report.ts';

/** The compressed JavaScript and CSS of a first load, and of a move to another module. */
export function measure(): Promise<object> {
  return browse(new TestHost(['apps/host/src/main.ts']), async (page) => {
    const responses: Response[] = [];
    page.on(
      'response',
      (response) => /\.(js|css)$/.test(response.url()) && responses.push(response),
    );
    const drain = async () => {
      const sizes = await Promise.all(
        responses.splice(0).map((response) => response.request().sizes()),
      );
      return sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0) / 1000;
    };

    const html = (await (await page.goto('/orders', { waitUntil: 'networkidle' }))?.text()) ?? '';
    const foundLate = responses.filter(
      (response) => !html.includes(`href="${new URL(response.url()).pathname}"`),
    ).length;
    const firstLoadKb = await drain();
    await page.getByRole('button', { name: 'Your account' }).click();
    await page.getByRole('menuitem', { name: 'Profile' }).click();
    await page.getByRole('heading', { name: 'Profile' }).waitFor();
    const nextPageKb = await drain();

    report('First load of /orders', firstLoadKb, 'kB', { atMost: 190 });
    report('Not preloaded', foundLate, 'files', { atMost: 0 });
    report('Then /account', nextPageKb, 'kB', { atMost: 15 });
    return { firstLoadKb, foundLate, nextPageKb };
  });
}
