import { defineConfig, type TestUserConfig } from 'vitest/config';

const GENERATOR_TESTS = 'tools/nx-plugin/tests/**/*.test.ts';

const common: TestUserConfig = {
  // Node runs the sources itself, as in production, so a discovered module and an imported one
  // are the same.
  experimental: { viteModuleRunner: false, nodeLoader: false },
  // One more than the two cores of CI, since the tests of outages mostly wait.
  maxWorkers: 3,
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    ...common,
    globalSetup: '@mortise/testing/global-setup',
    projects: [
      {
        extends: false,
        // These files share processes, so each table that they define needs a name of its own.
        test: {
          ...common,
          name: 'shared',
          include: ['{apps,libs,modules,tools}/*/tests/**/*.test.ts'],
          exclude: [GENERATOR_TESTS, '**/node_modules/**'],
          isolate: false,
        },
      },
      {
        extends: false,
        // A generator defines the tables of real modules anew, which no other test may see.
        test: { ...common, name: 'generators', include: [GENERATOR_TESTS] },
      },
    ],
  },
});
