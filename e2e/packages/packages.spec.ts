import { spawn } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { freePort, startScratchPostgres } from '@mortise/db/tooling';
import { signIn, TestHost } from '@mortise/testing/playwright';
import { expect, test } from '@playwright/test';
import { publint } from 'publint';
import { expectToast, fill, follow, press } from '../tests/support.ts';
import { runIn, usersEnvironment } from './shell.ts';

const ROOT = join(import.meta.dirname, '../..');
let directory = '';
const at = (path) => join(directory, path);

const run = (folder, command) => runIn(at(folder), command);

test.describe.configure({ mode: 'serial', timeout: 600_000, retries: 0 });

test.beforeAll(() => {
  directory = mkdtempSync(join(tmpdir(), 'mortise-outside-'));
  chmodSync(directory, 0o755);
});
test.afterAll(() => rmSync(directory, { recursive: true, force: true }));

test('npx creates a project from a git URL, and the same one from the tarballs alone', async () => {
  cpSync(ROOT, at('origin'), {
    recursive: true,
    filter: (path) =>
      !/\/(node_modules|dist|\.git|\.nx|\.mortise|\.env|test-results)$/.test(
        path.slice(ROOT.length),
      ),
  });
  await run(
    'origin',
    'git init -q && git add -A && git -c user.name=Test -c user.email=test@example.com commit -qm Origin',
  );
  await run(
    '.',
    `npx --yes git+${pathToFileURL(at('origin'))} new my-app --modules users,permissions`,
  );
  mkdirSync(at('again'));
  await run(
    'again',
    'npx --yes file:../my-app/vendor/mortise-create-0.1.0.tgz my-app --modules "Users, permissions" --packages ../my-app/vendor',
  );
  expect(await run('.', 'diff -r my-app again/my-app')).toBe('');
  await expect(
    run('again', 'npx --yes file:../my-app/vendor/mortise-create-0.1.0.tgz my-app'),
  ).rejects.toThrow('not an empty folder');
});

test('publint and are-the-types-wrong accept each tarball', async () => {
  const tarballs = globSync(at('my-app/vendor/*.tgz'));
  expect(tarballs.length).toBeGreaterThan(20);
  for (const file of tarballs) {
    const bytes = new Uint8Array(readFileSync(file));
    const { messages } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' });
    const { problems } = await checkPackage(createPackageFromTarballData(bytes), {
      excludeEntrypoints: [/\.css$/],
    });
    // The packages are ES modules with an exports map.
    const esmProblems = problems.filter(
      ({ resolutionKind = '', resolutionOption }) =>
        !/node10|cjs/.test(resolutionKind + resolutionOption),
    );
    expect(messages, file).toEqual([]);
    expect(esmProblems, file).toEqual([]);
  }
});

test('in the project, a generated module passes the checks and the tests', async () => {
  await run(
    'my-app',
    'git init -q && npm run setup && npx nx generate module invoices --fields "number:string:unique"',
  );
  expect(await run('my-app', 'npm run check')).toContain('The doctor found nothing.');
  expect(await run('my-app', 'npx mortise openapi --out dist/client')).toContain('dist/client');
  expect(await run('my-app', 'npm test')).toMatch(/Test Files +2 passed/);
  await run('my-app', 'npm run build');
});

for (const command of ['npm start', 'npx nx serve host']) {
  test(`in the project, ${command} serves the generated module`, async ({ request }) => {
    const port = await freePort();
    const child = spawn(`exec ${command}`, {
      cwd: at('my-app'),
      env: { ...usersEnvironment(), PORT: String(port) },
      shell: true,
      detached: true,
      stdio: 'ignore',
    });
    const status = () =>
      request.get(`http://127.0.0.1:${port}/api/invoices`).then(
        (response) => response.status(),
        () => 0,
      );
    try {
      await expect.poll(status, { timeout: 120_000, intervals: [1000] }).toBe(401);
    } finally {
      process.kill(-child.pid, 'SIGINT');
      await expect.poll(() => run('.', 'ps -eo args')).not.toContain(directory);
    }
  });
}

test('with no build tool left, it serves that module, and one that was installed after the build', async ({
  browser,
}) => {
  await run(
    'my-app',
    'npm install ./vendor/mortise-file-storage-0.1.0.tgz --workspace apps/host && npm ci --omit=dev',
  );
  const installed = (name) => existsSync(at(`my-app/node_modules/${name}`));
  expect(['vite', 'nx', 'vitest', 'rolldown', '@tailwindcss/oxide'].filter(installed)).toEqual([]);
  await expect(
    run('my-app', `${process.execPath} node_modules/.bin/mortise doctor`),
  ).rejects.toThrow('is for development');
  const host = new TestHost(['apps/host/src/main.ts'], { NODE_ENV: 'production' }, at('my-app'));
  try {
    await host.start();
    const page = await browser.newPage({ baseURL: host.url });
    await signIn(page);
    await page.goto('/invoices/create');
    await fill(page, { Number: 'A-1' });
    await press(page, 'Save');
    await expectToast(page, 'The invoice was created.');
    await follow(page, 'Files');
    await expect(page.getByRole('heading', { name: 'Files' })).toHaveCSS('font-weight', /[67]00/);
    await page.close();
  } finally {
    await host.remove();
  }
});

test('an existing app serves an API with neither React nor Vite', async () => {
  mkdirSync(at('api'));
  writeFileSync(at('api/package.json'), '{ "type": "module" }');
  await run(
    'api',
    `npm install --ignore-scripts ${['core', 'db', 'catalog'].map((name) => `../my-app/vendor/mortise-${name}-0.1.0.tgz`).join(' ')}`,
  );
  expect(
    ['react', 'vite', 'typescript', '@mortise/ui'].filter((name) =>
      existsSync(at(`api/node_modules/${name}`)),
    ),
  ).toEqual([]);
  writeFileSync(
    at('api/server.js'),
    `import { createServer } from 'node:http';
     import { startMortise } from '@mortise/core';
     const mortise = await startMortise({ directory: import.meta.dirname, identify: () => ({ user: { id: '1', name: 'Script' }, permissions: ['*'] }) });
     const server = createServer((request, response) => mortise.handler(request, response, () => response.end('own')));
     server.listen(0, '127.0.0.1', () => console.log('It is running at http://127.0.0.1:' + server.address().port));`,
  );
  const postgres = await startScratchPostgres();
  const host = new TestHost(['server.js'], { DATABASE_URL: postgres.url }, at('api'));
  try {
    await host.start();
    expect(await (await fetch(`${host.url}/api/v1/products`)).json()).toMatchObject({
      items: [],
    });
    expect(await (await fetch(`${host.url}/products`)).text()).toBe('own');
  } finally {
    await host.remove();
    await postgres.stop();
  }
});
