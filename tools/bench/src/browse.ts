import { browserOptions, signIn, type TestHost } from '@mortise/testing/playwright';
import { chromium, type Page } from '@playwright/test';

/** Starts the host, and runs `work` with a page that is signed in to it. */
export async function browse<T>(host: TestHost, work: (page: Page) => Promise<T>): Promise<T> {
  await host.start();
  const browser = await chromium.launch(await browserOptions());
  try {
    const page = await browser.newPage({ baseURL: host.url, locale: 'en-US' });
    await signIn(page);
    return await work(page);
  } finally {
    await browser.close();
    await host.remove();
  }
}
