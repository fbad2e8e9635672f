import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{apps,libs,modules,tools}/*/tests/**/*.test.ts'],
    globalSetup: '@mortise/testing/global-setup',
    // Node runs the sources itself, as in production, so a discovered module and an imported one
    // are the same.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    isolate: false,
    // One more than the two cores of CI, since the tests of outages mostly wait.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
