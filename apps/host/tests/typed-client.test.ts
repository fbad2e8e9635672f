import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { testApp } from '@mortise/testing';
import { expect, onTestFinished, test } from 'vitest';
import { signIn } from './people.ts';

const app = await testApp(import.meta.dirname);
const root = join(import.meta.dirname, '../../..');

test('the generated client drives the catalog, with an API token', async () => {
  mkdirSync(join(root, 'dist'), { recursive: true });
  const out = mkdtempSync(join(root, 'dist', 'api-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  await promisify(execFile)(
    process.execPath,
    ['node_modules/.bin/mortise', 'openapi', '--out', out],
    { cwd: root },
  );
  const [api, { client }] = await Promise.all(
    ['index.ts', 'client.gen.ts'].map((file) => import(join(out, 'client', file))),
  );
  const permissions = ['catalog.view', 'catalog.create', 'catalog.changeStock'];
  const admin = await signIn(app, 'admin@example.com');
  const { token } = (await admin.post('/api/tokens', { name: 'Client', permissions })).body;
  client.setConfig({
    baseUrl: app.url,
    auth: ({ scheme }) => (scheme === 'bearer' ? token : undefined),
  });

  const { data: created } = await api.createProductV1({ body: { name: 'Saw', price: '12.5' } });
  await api.changeStockV2({ path: { id: created.id }, body: { by: 4 } });
  expect((await api.listProductsV2({ query: { onlyAvailable: true } })).data.items).toMatchObject([
    { name: 'Saw', price: '12.50', stockQuantity: 4 },
  ]);
  expect(
    (await api.updateProductV1({ path: { id: created.id }, body: { name: 'No' } })).error,
  ).toMatchObject({ status: 403 });
}, 120_000);
