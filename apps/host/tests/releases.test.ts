import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '@mortise/cli';
import { startTestApp } from '@mortise/testing';
import { createTestDatabase } from '@mortise/testing/database';
import { expect, onTestFinished, test } from 'vitest';
import { signIn } from './people.ts';

// For each release: a backup of a used database, and the responses that its admin got in the tenant "joinery".
const directory = join(import.meta.dirname, 'releases');

test.each(globSync('*.gz', { cwd: directory }))(
  'the database in %s opens, and the API returns what it did then',
  async (file) => {
    const { url, drop } = await createTestDatabase();
    onTestFinished(drop);
    const environment = {
      DATABASE_URL: url,
      MORTISE_ROLE: 'web',
      MORTISE_SECRET: 'a secret that serves only these tests',
    };
    expect(
      await runCli(['restore', join(directory, file)], {
        cwd: directory,
        print: () => {},
        readEnvironment: () => environment,
      }),
    ).toBe(0);
    const app = await startTestApp(import.meta.dirname, { environment });
    onTestFinished(() => app.stop());

    const admin = (await signIn(app, 'admin@example.com')).with({ 'X-Tenant': 'joinery' });
    const responses = JSON.parse(
      readFileSync(join(directory, file.replace(/gz$/, 'json')), 'utf8'),
    );
    for (const [path, expected] of Object.entries(responses))
      expect((await admin.get(path)).body, path).toMatchObject(expected);
    const clerk = await signIn(app, 'clerk@example.com');
    expect((await clerk.get('/api/orders')).body.totalCount).toBe(6);
    expect((await clerk.get('/api/users')).status).toBe(403);
  },
);
