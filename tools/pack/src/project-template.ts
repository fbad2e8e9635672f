import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatted } from '@mortise/cli';

const COPIED_FILES = [
  '.dockerignore',
  '.gitignore',
  '.npmrc',
  'Dockerfile',
  'apps/host/src/browser.ts',
  'apps/host/src/main.ts',
  'apps/host/src/styles.css',
  'apps/host/vite.config.ts',
  'biome.json',
  'compose.yaml',
  'tools/setup/install.mjs',
  'tsconfig.base.json',
];
const TOOLS =
  /^(@biomejs\/biome|@nx\/vite|@types\/(node|react|react-dom)|node|nx|typescript|vite|vitest)$/;

/** Clients for S3, Redis and the like are left out: a packed module lists them as peers. */
const HOST_DEPENDENCIES = /^(@inertiajs\/react|@mortise\/(core|db|ui)|react|react-dom|zod)$/;

const HOST_TEST = `import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const app = await testApp(import.meta.dirname);

test('anonymous users, users without permissions and other tenants are denied access', async () => {
  expect(await app.findAccessHoles()).toEqual([]);
});
`;

const VITEST_CONFIG = `import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{apps,libs,modules}/*/tests/**/*.test.ts'],
    globalSetup: '@mortise/testing/global-setup',
    // Node runs the sources itself, as in production, so a discovered module and an imported one
    // are the same.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
`;

const README = `# A Mortise app

\`\`\`sh
npm start                          # install, build, migrate and serve
npm test                           # run the tests
npm run check                      # lint, types and the doctor
npx nx serve host                  # serve, and reload when you edit
npx nx generate module invoices    # generate a module
npx mortise help                   # everything else
\`\`\`

Your modules are in \`modules/\`. Mortise itself is installed from \`vendor/\`, so commit that folder.
`;

/** A new project's files, taken from this workspace so that the two cannot drift apart. */
export function projectTemplate(root: string): Record<string, string> {
  const read = (file: string) => readFileSync(join(root, file), 'utf8');
  const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;
  const only = (record: object, isIncluded: (name: string) => boolean) =>
    Object.fromEntries(Object.entries(record).filter(([name]) => isIncluded(name)));
  const own = JSON.parse(read('package.json'));
  const host = JSON.parse(read('apps/host/package.json'));
  const nx = JSON.parse(read('nx.json'));
  const { setup, build, prestart, start } = own.scripts;
  const bundle = [
    ...nx.namedInputs.bundle.filter((input: string) => input.startsWith('{projectRoot}')),
    '{workspaceRoot}/package-lock.json',
  ];
  return {
    ...Object.fromEntries(COPIED_FILES.map((file) => [file, read(file)])),
    'README.md': README,
    'vitest.config.ts': VITEST_CONFIG,
    'apps/host/tests/access.test.ts': HOST_TEST,
    'tsconfig.json': formatted(
      root,
      'tsconfig.json',
      JSON.stringify({ extends: './tsconfig.base.json', include: ['*/*/src'] }),
    ),
    'nx.json': formatted(
      root,
      'nx.json',
      json({ ...nx, namedInputs: { ...nx.namedInputs, bundle } }),
    ),
    'package.json': json({
      private: true,
      type: 'module',
      workspaces: ['apps/*', 'modules/*'],
      scripts: {
        setup,
        build,
        prestart,
        start,
        pretest: 'npm run --silent setup',
        test: 'vitest run',
        check: 'biome ci . && tsc -p tsconfig.json && mortise doctor',
      },
      devDependencies: only(own.devDependencies, (name) => TOOLS.test(name)),
      allowScripts: own.allowScripts,
    }),
    'apps/host/package.json': json({
      private: true,
      type: 'module',
      dependencies: only(host.dependencies, (name) => HOST_DEPENDENCIES.test(name)),
      devDependencies: host.devDependencies,
      nx: { name: 'host', targets: { build: { inputs: ['bundle'] } } },
    }),
  };
}
