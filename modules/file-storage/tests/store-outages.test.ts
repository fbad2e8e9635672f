import { randomBytes, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { startTestApp, testApp } from '@mortise/testing';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Relay } from '../../../tools/testing/src/relay.ts';
import { BlobStore } from '../src/contracts.ts';
import { stores } from './emulators.ts';

const TIMEOUT_SECONDS = 4;
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 200 });

function upload(app, content) {
  const form = new FormData();
  form.append('file', new File([content], 'a.bin'));
  return app.admin().post('/api/files', form);
}

async function bootBehindRelay(name) {
  const direct = JSON.stringify(await stores[name]());
  const [endpoint] = /http:\/\/127\.0\.0\.1:\d+/.exec(direct);
  const relay = await Relay.before(endpoint);
  afterAll(() => relay.close());
  const environment = {
    ...JSON.parse(direct.replace(endpoint, new URL(relay.url).origin)),
    MORTISE_FILES_TIMEOUT_SECONDS: String(TIMEOUT_SECONDS),
  };
  return { relay, app: await testApp(import.meta.dirname, { environment }) };
}

describe.concurrent.each(['S3', 'Azure'])('%s', async (name) => {
  const { app, relay } = await bootBehindRelay(name);
  const store = app.get(BlobStore);
  const storeFile = (size) =>
    until(async () => {
      const { status, body } = await upload(app, randomBytes(size));
      expect(status).toBe(201);
      return body.id;
    });
  const statusOf = async (path) => (await app.admin().get(path)).status;

  test('leaks no connection when clients disconnect, and gives 503 during an outage', async ({
    expect,
  }) => {
    const id = await storeFile(400_000);
    const path = `/api/files/${id}/content`;
    const { link } = (await app.admin().post(`/api/files/${id}/link`, {})).body;
    const disconnectEarly = () =>
      new Promise((resolve) => {
        const request = get(link, { agent: false }).on('error', resolve).on('close', resolve);
        request.on('finish', () => setTimeout(() => request.destroy(), 5));
      });
    for (let turn = 0; turn < 55; turn++)
      await Promise.all([app.admin().request('HEAD', path), disconnectEarly()]);
    await until(async () => expect(await statusOf(path)).toBe(200));
    await until(() => expect(relay.connections).toBe(0));

    relay.silence();
    const [download, small, large] = await Promise.all([
      app.admin().get(path),
      upload(app, 'x'),
      store.put(randomUUID(), [randomBytes(11_000_000)]).catch((error) => error),
      expect(store.delete(id)).rejects.toMatchObject({ status: 503 }),
      until(async () => expect(await statusOf('/health/ready')).toBe(503)),
    ]);
    expect(download).toMatchObject({ status: 503, body: { code: 'unavailable' } });
    expect(small.status).toBe(503);
    expect(large.status).toBe(503);
    expect(JSON.stringify(app.logs)).toContain(`made no progress for ${TIMEOUT_SECONDS}000 ms`);

    relay.drop();
    expect(await statusOf(path)).toBe(503);
    relay.restore();
    await until(async () => expect(await statusOf('/health/ready')).toBe(200));
    expect(await statusOf(path)).toBe(200);
  });
});

describe('a transfer in progress', async () => {
  const { app, relay } = await bootBehindRelay('S3');
  const store = app.get(BlobStore);

  test('waits for a slow sender and for more than 50 slow readers', async () => {
    const id = randomUUID();
    await until(() => store.put(id, [randomBytes(300_000)]));
    const readers = [];
    for (let count = 0; count < 55; count++) readers.push(await store.get(id));
    async function* slowly() {
      yield Buffer.from('slow');
      await sleep((TIMEOUT_SECONDS + 1) * 1000);
      yield Buffer.from('ly');
    }
    const slowId = randomUUID();
    await store.put(slowId, slowly());
    expect(String(await buffer(await store.get(slowId)))).toBe('slowly');
    expect(await buffer(readers[0])).toHaveLength(300_000);
    for (const reader of readers) reader.destroy();
  });

  test('fails and closes its connections when the store stops responding', async () => {
    const id = randomUUID();
    await until(() => store.put(id, [randomBytes(16_000_000)]));
    const content = await store.get(id);
    relay.silence();
    await Promise.all([
      expect(buffer(content)).rejects.toMatchObject({ status: 503 }),
      expect(store.put(id, [randomBytes(100)])).rejects.toMatchObject({ status: 503 }),
    ]);
    await until(() => expect(relay.connections).toBe(0));
  });
});

test('a disk that cannot be written gives 503, and missing content gives 500', async () => {
  const app = await startTestApp(import.meta.dirname);
  onTestFinished(() => app.stop());
  const { id } = (await upload(app, 'x')).body;
  await app.get(BlobStore).delete(id);
  expect((await app.admin().get(`/api/files/${id}/content`)).status).toBe(500);
  const file = join(app.dataDirectory, 'no-folder');
  writeFileSync(file, '');
  await app.restart({ MORTISE_FILES_DIR: file });
  expect((await upload(app, 'x')).status).toBe(503);
});
