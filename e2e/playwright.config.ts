import { join } from 'node:path';
import { browserOptions } from '@mortise/testing/playwright';
import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: '..',
  testMatch: /(e2e|modules\/[^/]+)\/tests\/[^/]+\.spec\.ts$/,
  outputDir: 'test-results',
  workers: 2,
  forbidOnly: !!process.env.CI,
  retries: process.env.CI ? 1 : 0,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  use: {
    actionTimeout: 20_000,
    locale: 'en-US',
    timezoneId: 'Europe/Berlin',
    screenshot: 'only-on-failure',
    launchOptions: await browserOptions(),
    hostEntry: join(import.meta.dirname, 'fixtures/host.ts'),
  },
});
