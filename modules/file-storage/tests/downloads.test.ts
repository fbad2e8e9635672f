import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { provide } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { expect, test, vi } from 'vitest';
import { BlobStore } from '../src/contracts.ts';

const blobs = new Map();
const opened = [];
const hold = { beforeOpening: async () => {} };
/** A minimal store, as an app would provide one. */
const customStore = {
  put: async (key, content) => void blobs.set(key, await buffer(content)),
  async get(key, range) {
    await hold.beforeOpening();
    const content = blobs.get(key).subarray(range?.start, range && range.end + 1);
    opened.push(Readable.from([content]));
    return opened.at(-1);
  },
  delete: async (key) => void blobs.delete(key),
};
const app = await testApp(import.meta.dirname, {
  provides: [provide(BlobStore, {}, () => customStore)],
});
const admin = app.admin();

async function store(content) {
  const form = new FormData();
  form.append('file', new File([content], 'digits.txt'));
  return (await admin.post('/api/files', form)).body;
}

const { id, createdAt } = await store('0123456789');
const PATH = `/api/files/${id}/content`;
const ETAG = `"${id}"`;
const MODIFIED = new Date(createdAt).toUTCString();
const EARLIER = 'Sunday, 06-Nov-94 08:49:37 GMT';
const WHOLE = { status: 200, body: '0123456789' };

test.each([
  [{ range: 'bytes=-500' }, { status: 206, headers: { 'content-range': 'bytes 0-9/10' } }],
  [{ range: 'bytes=8-500' }, { status: 206, body: '89' }],
  [{ range: 'Bytes=0-0' }, { status: 206, body: '0' }],
  [{ range: 'bytes=0-1, 2-3,' }, { status: 206, body: '0123' }],
  [{ range: 'bytes=0-1,50-60' }, { status: 206, body: '01' }],
  [{ range: 'bytes=0-1,5-6' }, WHOLE],
  [{ range: 'items=50-60' }, WHOLE],
  [{ range: 'bytes=a-b' }, WHOLE],
  [{ range: 'bytes=10-' }, { status: 416, headers: { 'content-range': 'bytes */10' } }],
  [{ range: 'bytes=-0' }, { status: 416 }],
  [
    { range: 'bytes=9-', 'if-range': ETAG },
    { status: 206, body: '9' },
  ],
  [
    { range: 'bytes=9-', 'if-range': MODIFIED },
    { status: 206, body: '9' },
  ],
  [{ range: 'bytes=9-', 'if-range': `W/${ETAG}` }, WHOLE],
  [{ range: 'bytes=9-', 'if-range': EARLIER }, WHOLE],
  [
    { range: 'bytes=50-', 'if-none-match': ETAG },
    { status: 304, headers: { etag: ETAG } },
  ],
  [{ 'if-none-match': `"other", W/${ETAG}` }, { status: 304 }],
  [{ 'if-none-match': '*' }, { status: 304 }],
  [{ 'if-none-match': '"other"', 'if-modified-since': MODIFIED }, WHOLE],
  [{ 'if-modified-since': MODIFIED }, { status: 304 }],
  [{ 'if-modified-since': EARLIER }, WHOLE],
  [{ 'if-modified-since': '2999' }, WHOLE],
  [{ 'if-match': ETAG, 'if-unmodified-since': EARLIER }, WHOLE],
  [{ 'if-match': `W/${ETAG}` }, { status: 412 }],
  [{ 'if-unmodified-since': EARLIER }, { status: 412 }],
  [{ 'if-unmodified-since': MODIFIED }, WHOLE],
])('%j is handled as RFC 9110 says', async (headers, expected) => {
  expect(await admin.with(headers).get(PATH)).toMatchObject(expected);
});

test('an empty file is sent whole, whatever the range', async () => {
  const path = `/api/files/${(await store('')).id}/content`;
  expect(await admin.with({ range: 'bytes=0-' }).get(path)).toMatchObject({ status: 200 });
});

test('HEAD describes the whole file, and neither it nor a 304 opens the store', async () => {
  opened.length = 0;
  expect(await admin.with({ range: 'bytes=0-1' }).request('HEAD', PATH)).toMatchObject({
    status: 200,
    headers: { 'content-length': '10', 'content-type': 'text/plain', 'last-modified': MODIFIED },
  });
  await admin.with({ 'if-none-match': ETAG }).get(PATH);
  expect(opened).toEqual([]);
});

test("a custom store's stream is closed if the client disconnects before the first byte", async () => {
  const { link } = (await admin.post(`/api/files/${id}/link`, {})).body;
  const leaving = new AbortController();
  opened.length = 0;
  hold.beforeOpening = async () => {
    leaving.abort();
    await admin.get('/health/live');
  };
  await expect(fetch(link, { signal: leaving.signal })).rejects.toThrow('aborted');
  hold.beforeOpening = async () => {};
  await vi.waitFor(() => expect(opened[0].destroyed).toBe(true), 30_000);
});

test('the health check works on a custom store, and concurrent probes share it', async () => {
  opened.length = 0;
  const reports = await Promise.all([1, 2, 3].map(() => admin.get('/health/ready')));
  expect(reports[0].body.checks).toContainEqual({
    module: 'file-storage',
    name: 'store',
    healthy: true,
  });
  expect(opened).toHaveLength(1);
});
