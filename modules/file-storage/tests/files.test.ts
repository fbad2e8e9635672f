import { randomBytes } from 'node:crypto';
import { globSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { testApp } from '@mortise/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BlobStore, Files } from '../src/contracts.ts';
import { OrphanBlob } from '../src/models/orphan-blob.ts';
import { sweepOrphanBlobs } from '../src/orphan-blobs.ts';
import { stores } from './emulators.ts';

const PNG = Buffer.from(
  '89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c4890000000a49444154789c63000100000500010d0a2db4',
  'hex',
);

function upload(client, content, name = 'note.txt', query = '') {
  const form = new FormData();
  form.append('file', new File([content], name));
  return client.post(`/api/files${query}`, form);
}

function advanceMinutes(minutes) {
  vi.setSystemTime(Date.now() + minutes * 60_000);
  onTestFinished(() => vi.useRealTimers());
}

describe.each(Object.keys(stores))('on %s', async (store) => {
  const environment = {
    ...(await stores[store]()),
    MORTISE_SETTING_FILE_STORAGE_MAX_MEGABYTES: '12',
  };
  const app = await testApp(import.meta.dirname, { environment });
  const admin = app.admin();
  async function isStored(id) {
    try {
      await buffer(await app.get(BlobStore).get(id));
      return true;
    } catch {
      return false;
    }
  }

  test('a large and an empty file come back whole', async () => {
    for (const content of [randomBytes(11_000_000), Buffer.alloc(0)]) {
      const { body } = await upload(admin, content);
      expect(body.size).toBe(content.length);
      const stored = await buffer(await app.run(() => app.get(Files).read(body.id)));
      expect(stored.equals(content)).toBe(true);
    }
    expect(globSync(`${app.dataDirectory}/files/*/*`).length > 0).toBe(store === 'disk');
  });

  test('ranges are served', async () => {
    const { id } = (await upload(admin, '0123456789')).body;
    const part = (range) => admin.with({ range }).get(`/api/files/${id}/content`);
    expect(await part('bytes=2-4')).toMatchObject({
      status: 206,
      body: '234',
      headers: { 'content-range': 'bytes 2-4/10' },
    });
    expect((await part('bytes=-2')).body).toBe('89');
    expect((await part('bytes=1-1')).body).toBe('1');
    expect((await part('bytes=50-')).status).toBe(416);
    expect((await part('nonsense')).status).toBe(200);
  });

  test('the trash hides, restores and purges', async () => {
    const { id } = (await upload(admin, 'x')).body;
    const status = async () => (await admin.get(`/api/files/${id}/content`)).status;
    expect((await admin.delete(`/api/files/trash/${id}`)).status).toBe(409);
    await admin.delete(`/api/files/${id}`);
    expect(await status()).toBe(404);
    expect((await admin.get('/api/files?trash=true')).body.totalCount).toBe(1);
    await admin.post(`/api/files/${id}/restore`);
    expect(await status()).toBe(200);
    await admin.delete(`/api/files/${id}`);
    await admin.delete(`/api/files/trash/${id}`);
    expect(await isStored(id)).toBe(false);
  });

  test('a refused or rolled-back upload leaves no blob', async () => {
    expect((await upload(admin, randomBytes(12_100_000))).body.code).toBe('file-storage.too_large');
    expect((await upload(admin, 'x', 'a.txt', `?folderId=${crypto.randomUUID()}`)).status).toBe(
      422,
    );
    expect(await app.run(() => OrphanBlob.query())).toEqual([]);

    let id = '';
    const rolledBack = app.run(async () => {
      ({ id } = await app.get(Files).save({ name: 'a', content: [Buffer.from('x')] }));
      throw new Error('Roll back.');
    });
    await expect(rolledBack).rejects.toThrow('Roll back.');
    expect(await isStored(id)).toBe(true);
    advanceMinutes(121);
    const storeOnRealTime = {
      delete(key) {
        // Requests to a cloud store are signed with the current time.
        vi.useRealTimers();
        return app.get(BlobStore).delete(key);
      },
    };
    await app.run(() => sweepOrphanBlobs(storeOnRealTime));
    expect(await isStored(id)).toBe(false);
  });
});

describe('on any store', async () => {
  const app = await testApp(import.meta.dirname, {
    with: ['@mortise/settings'],
    environment: { MORTISE_SETTING_FILE_STORAGE_QUOTA_MEGABYTES: '0.001' },
  });
  const newAdmin = () => app.admin({ tenant: crypto.randomUUID() });

  test.each([
    '../../etc/passwd',
    'C:\\temp\\a.txt',
    'Übung 😀 "1".txt',
    ' .. ',
    "a;b='c'%41.txt",
    'line\nbreak',
  ])('the name %j survives', async (name) => {
    const admin = newAdmin();
    const { body } = await upload(admin, 'x', 'other', `?name=${encodeURIComponent(name)}`);
    const { headers } = await admin.get(`/api/files/${body.id}/content`);
    expect(body.name).toBe(name);
    expect(decodeURIComponent(headers['content-disposition'].split("''")[1])).toBe(name);
    if (!name.includes('\n')) expect((await upload(admin, 'x', name)).body.name).toBe(name);
  });

  test.each(['a.html', 'a.svg', 'a.js'])('%s never runs as a page or a script', async (name) => {
    const admin = newAdmin();
    const { id } = (await upload(admin, '<script>1</script>', name)).body;
    const { headers } = await admin.get(`/api/files/${id}/content`);
    expect(headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'x-content-type-options': 'nosniff',
      'content-disposition': expect.stringMatching(/^attachment/),
      'content-security-policy': expect.stringContaining('sandbox'),
    });
  });

  test('the content decides the type, and not the name', async () => {
    const admin = newAdmin();
    await admin.put('/api/settings/file-storage.allowedTypes?scope=tenant', {
      value: 'IMAGE/*, .txt',
    });
    expect((await upload(admin, PNG, 'a.bin')).status).toBe(201);
    expect((await upload(admin, 'words', 'a.txt')).status).toBe(201);
    expect((await upload(admin, 'words', 'a.png')).status).toBe(415);
    expect((await upload(admin, 'words', 'a.html')).status).toBe(415);
  });

  test('parallel uploads cannot exceed the quota together', async () => {
    const admin = newAdmin();
    const statuses = await Promise.all(
      [1, 2, 3, 4].map(async () => (await upload(admin, 'x'.repeat(400))).status),
    );
    expect(statuses.sort()).toEqual([201, 201, 413, 413]);
  });

  test('a link works for anyone until it expires, and cannot be altered', async () => {
    const admin = newAdmin();
    const { id } = (await upload(admin, 'shared')).body;
    const { link } = (await admin.post(`/api/files/${id}/link`, { seconds: 60 })).body;
    expect(await (await fetch(link)).text()).toBe('shared');
    expect((await fetch(link.replace('..', '..A'))).status).toBe(404);
    advanceMinutes(2);
    expect((await fetch(link)).status).toBe(404);
  });

  test('folders hold files, and only an empty one can be deleted', async () => {
    const admin = newAdmin();
    const folder = (await admin.post('/api/files/folders', { name: 'Papers' })).body;
    const { id } = (await upload(admin, 'x', 'a.txt', `?folderId=${folder.id}`)).body;
    expect((await admin.get('/api/files')).body.totalCount).toBe(0);
    expect((await admin.delete(`/api/files/folders/${folder.id}`)).body.code).toBe('in_use');
    await admin.patch(`/api/files/${id}`, { folderId: null });
    expect((await admin.delete(`/api/files/folders/${folder.id}`)).status).toBe(204);
  });

  test('a body without a file, or a truncated one, is refused', async () => {
    const truncated = Buffer.from(
      '--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\ncut',
    );
    expect((await newAdmin().post('/api/files', {})).status).toBe(422);
    const headers = { 'content-type': 'multipart/form-data; boundary=x' };
    expect((await newAdmin().request('POST', '/api/files', truncated, headers)).status).toBe(400);
  });
});
