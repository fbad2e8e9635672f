import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startScratchPostgres } from '@mortise/db/tooling';
import { ADMIN, freePort, TestHost } from '@mortise/testing/host';
import { expect, request, test } from '@playwright/test';
import { storesWith } from '../../modules/file-storage/tests/start-emulators.ts';
import { buildImage } from './image.ts';
import { runIn } from './shell.ts';

const ROOT = join(import.meta.dirname, '../..');
const MODULES = 'users,permissions,file-storage,rate-limiting,background-jobs';

/** Each returns the folder from which an image is built. */
const CONTEXTS = {
  'this repository': async () => ROOT,
  async 'a new project'(directory) {
    await runIn(ROOT, 'npm run pack:all');
    await runIn(ROOT, `npx mortise new ${join(directory, 'project')} --modules ${MODULES}`);
    await runIn(join(directory, 'project'), 'npm run setup');
    return join(directory, 'project');
  },
};

async function startRedis(onStop) {
  const port = await freePort();
  const child = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', '']);
  onStop(() => child.kill());
  await once(child.stdout, 'data');
  return { MORTISE_RATE_LIMIT_STORE: `redis://127.0.0.1:${port}` };
}

for (const [name, contextIn] of Object.entries(CONTEXTS)) {
  test.describe(`the Dockerfile of ${name}`, () => {
    test.describe.configure({ mode: 'serial', timeout: 900_000, retries: 0 });
    const stops = [];
    const onStop = (stop) => stops.push(stop);
    const built = {};
    const inImage = (command, variables) =>
      runIn(built.directory, command, { ...built.environment, ...variables });

    /** The image listens on every interface, which a test has no need of. */
    function hostWith(variables) {
      const { MORTISE_DATA_DIR: _volume, ...environment } = built.environment;
      return new TestHost(
        built.command.slice(1),
        { ...environment, HOST: '127.0.0.1', ...variables },
        built.directory,
      );
    }

    test.afterAll(async () => {
      for (const stop of stops.toReversed()) await stop();
    });

    test('builds, and its install migrates', async () => {
      const directory = mkdtempSync(join(tmpdir(), 'mortise-image-'));
      chmodSync(directory, 0o755);
      onStop(() => rmSync(directory, { recursive: true, force: true }));
      Object.assign(built, await buildImage(await contextIn(directory), directory));
      const postgres = await startScratchPostgres();
      onStop(postgres.stop);
      Object.assign(built.environment, {
        DATABASE_URL: postgres.url,
        MORTISE_SECRET: 'a secret that serves only these tests',
      });

      expect(await inImage('npx mortise migrate')).toContain('Applied users/');
      const hasDevDependencies = existsSync(join(built.directory, 'node_modules/@biomejs/biome'));
      expect(hasDevDependencies).toBe(false);
    });

    for (const [store, start] of Object.entries({
      ...storesWith(onStop),
      Redis: () => startRedis(onStop),
    })) {
      test(`boots with ${store}, signs in and stores a file`, async () => {
        const host = hostWith({ ...(await start()), MORTISE_MIGRATE: 'false' });
        try {
          await host.start();
          await inImage(built.healthCheck.replace('http://127.0.0.1:3000', host.url));
          const client = await request.newContext({ baseURL: host.url });
          expect(await (await client.get('/health/ready')).json()).toMatchObject({ status: 'ok' });
          await client.post('/api/auth/login', { data: ADMIN, failOnStatusCode: true });
          const { cookies } = await client.storageState();
          const upload = await client.post('/api/files', {
            headers: {
              'X-XSRF-TOKEN': cookies.find((cookie) => cookie.name === 'XSRF-TOKEN').value,
            },
            multipart: {
              file: { name: `${store}.txt`, mimeType: 'text/plain', buffer: Buffer.from(store) },
            },
          });
          const { id } = await upload.json();
          expect(await (await client.get(`/api/files/${id}/content`)).text()).toBe(store);
          expect(
            await (await client.get('/files', { headers: { Accept: 'text/html' } })).text(),
          ).toContain('importmap');
        } finally {
          await host.remove();
        }
      });
    }

    test('backs up', async () => {
      const file = join(built.environment.MORTISE_DATA_DIR, 'shop.backup');
      await inImage(`npx mortise backup ${file}`);
      expect(readFileSync(file).length).toBeGreaterThan(1000);
    });

    test('does not boot with a wrong variable, or without the client package that a variable needs', async () => {
      await inImage('npm pkg delete dependencies.ioredis --workspace apps/host');
      rmSync(join(built.directory, 'node_modules/ioredis'), { recursive: true });
      for (const [variables, message] of [
        [{ MORTISE_SECRET: 'short' }, /MORTISE_SECRET must be/],
        [{ MORTISE_RATE_LIMIT_STORE: 'redis://127.0.0.1:1' }, /npm install ioredis/],
      ]) {
        const host = hostWith(variables);
        await expect(host.start().finally(() => host.remove())).rejects.toThrow(message);
      }
    });
  });
}
