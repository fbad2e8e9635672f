import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { currentKnex } from '@mortise/db';
import sharp from 'sharp';
import { describe, expect, test, vi } from 'vitest';
import { Attachments, BlobStore } from '../src/contracts.ts';
import { Attachment } from '../src/models/attachment.ts';
import { OrphanBlob } from '../src/models/orphan-blob.ts';
import { sweepOrphanBlobs } from '../src/orphan-blobs.ts';
import { can, Guide, helpdeskApp, Reply, Ticket, upload } from './helpdesk.ts';

const { app, ada, system, newTicket, blobCount } = await helpdeskApp({
  MORTISE_SETTING_FILE_STORAGE_MAX_ATTACHMENTS: '3',
  MORTISE_SETTING_FILE_STORAGE_MAX_MEGABYTES: '1',
  MORTISE_SETTING_FILE_STORAGE_QUOTA_MEGABYTES: '2',
  MORTISE_SETTING_FILE_STORAGE_ALLOWED_TYPES: 'text/*, image/*',
});
const attachments = app.get(Attachments);
const canvas = (width, height, background = 'red') =>
  sharp({ create: { width, height, channels: 4, background } });
const PNG = await canvas(8, 8).png().toBuffer();
const image = () => ({ name: 'a.png', content: Readable.from([PNG]) });
const purge = (id) => Ticket.query().where({ id }).hardDelete();
const rowCount = (recordId) => system(() => Attachment.query().where({ recordId }).resultSize());
const all = (status) => ({
  list: status,
  content: status,
  thumbnail: status,
  add: status,
  remove: status,
});
const READ_ONLY = { list: 200, content: 200, thumbnail: 200, add: 403, remove: 403 };
const ALLOWED = { ...READ_ONLY, add: 201, remove: 204 };

async function ticketWithImage() {
  const ticket = await newTicket();
  const { body } = await upload(ada, ticket.url, PNG, 'a.png');
  return { ...ticket, fileId: body.id };
}

async function statuses(client, { url, fileId }) {
  return {
    list: (await client.get(url)).status,
    content: (await client.get(`${url}/${fileId}/content`)).status,
    thumbnail: (await client.get(`${url}/${fileId}/thumbnail`)).status,
    add: (await upload(client, url)).status,
    remove: (await client.delete(`${url}/${fileId}`)).status,
  };
}

function someoneWaitsForALock() {
  const waiting = `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
  return vi.waitFor(async () => {
    const { rowCount } = await app.run(() => currentKnex().raw(waiting));
    expect(rowCount).toBeGreaterThan(0);
  }, 10_000);
}

describe('access', () => {
  test('a file is added, listed, downloaded and removed', async () => {
    const { url } = await newTicket();
    const before = blobCount();
    const { status, body } = await upload(ada, url, '<script>', 'Grüße.html');
    expect(status).toBe(201);
    expect(body).toMatchObject({
      name: 'Grüße.html',
      type: 'text/html',
      size: 8,
      hasThumbnail: false,
    });
    expect((await ada.get(url)).body).toEqual({ items: [body], canEdit: true });
    expect(await ada.with({ range: 'bytes=1-3' }).get(`${url}/${body.id}/content`)).toMatchObject({
      status: 206,
      body: 'scr',
      headers: {
        'content-type': 'application/octet-stream',
        'content-disposition': expect.stringMatching(/^attachment;/),
        'cache-control': 'no-store',
      },
    });
    expect((await ada.delete(`${url}/${body.id}`)).status).toBe(204);
    expect((await ada.get(url)).body.items).toEqual([]);
    expect(blobCount()).toBe(before);
  });

  const token = (...permissions) => app.anonymous().with({ 'X-Test-Token': permissions.join() });
  test.each([
    ['an anonymous user', app.anonymous(), all(401)],
    [
      'the owner with only the permissions for files',
      app.user({ id: 'ada', permissions: ['file-storage.*'] }),
      all(403),
    ],
    ['the owner who may only view', app.user({ id: 'ada', permissions: [can.view] }), READ_ONLY],
    ['a user from whom the record is hidden', app.user({ permissions: ['*'] }), all(404)],
    ['a viewer from whom it is hidden', app.user({ permissions: [can.view] }), all(404)],
    ['the owner in another tenant', app.admin({ id: 'ada', tenant: 'other' }), all(404)],
    ['a token for something else', token('file-storage.view'), all(403)],
    ['a token to view', token(can.view), READ_ONLY],
    ['a token to view and edit', token(can.view, can.edit), ALLOWED],
  ])('%s', async (_who, client, expected) => {
    expect(await statuses(client, await ticketWithImage())).toEqual(expected);
  });

  test('a record that may not be changed is read-only', async () => {
    const ticket = await ticketWithImage();
    await system(() => Ticket.query().findById(ticket.id).patch({ isClosed: true }));
    expect(await statuses(ada, ticket)).toEqual(READ_ONLY);
    expect((await ada.get(ticket.url)).body.canEdit).toBe(false);
  });

  test.each([
    'support.nothing/:id/attachments',
    'absent.stray/:id/attachments',
    'file_storage.file/:id/name',
    'support.ticket/:id/ownerId',
    'support.ticket/:id/constructor',
    'support.ticket/1/attachments',
    `support.ticket/${'0'.repeat(8)}-0000-4000-8000-${'0'.repeat(12)}/attachments`,
  ])('%s is not found', async (path) => {
    const url = `/api/attachments/${path.replace(':id', (await newTicket()).id)}`;
    expect(await statuses(ada, { url, fileId: randomUUID() })).toEqual(all(404));
  });

  test('a file opens only through its own record and field', async () => {
    const { url, fileId } = await ticketWithImage();
    const admin = app.admin({ id: 'ada' });
    const expected = { ...all(404), list: 200, add: 201 };
    expect(await statuses(admin, { url: (await newTicket()).url, fileId })).toEqual(expected);
    expect(await statuses(admin, { url: url.replace(/attachments$/, 'notes'), fileId })).toEqual(
      expected,
    );
    expect(await statuses(admin, { url, fileId: 'not-an-id' })).toEqual(expected);
  });

  test('an id in capitals names the same record', async () => {
    const { id, url } = await newTicket();
    await upload(ada, url.replace(id, id.toUpperCase()));
    expect((await ada.get(url)).body.items).toHaveLength(1);
  });

  test('the file manager does not know attachments', async () => {
    const { fileId } = await ticketWithImage();
    const admin = app.admin({ id: 'ada' });
    for (const query of ['', '?search=a.png', '?trash=true'])
      expect((await admin.get(`/api/files${query}`)).body.items, query).toEqual([]);
    for (const route of [
      'GET :id',
      'GET :id/content',
      'PATCH :id',
      'POST :id/link',
      'DELETE :id',
      'POST :id/restore',
      'DELETE trash/:id',
    ]) {
      const [method, path] = route.replace(':id', fileId).split(' ');
      const { status } = await admin.request(
        method,
        `/api/files/${path}`,
        method === 'GET' ? undefined : {},
      );
      expect(status, route).toBe(404);
    }
  });

  test('the contract checks the caller too', async () => {
    const { target } = await newTicket();
    await expect(app.run(() => attachments.add(target, image()))).rejects.toMatchObject({
      status: 403,
    });
    const content = Readable.from([Buffer.from('0123')]);
    const { id } = await system(() => attachments.add(target, { name: 'a.txt', content }));
    await expect(app.run(() => attachments.read(target, id))).rejects.toMatchObject({
      status: 403,
    });
    expect(await text(await system(() => attachments.read(target, id, { start: 1, end: 2 })))).toBe(
      '12',
    );
  });
});

describe('deletion', () => {
  test('a soft delete hides attachments, and a restore brings them back', async () => {
    const ticket = await ticketWithImage();
    await system(() => Ticket.query().deleteById(ticket.id));
    expect(await statuses(ada, ticket)).toEqual(all(404));
    await system(() => Ticket.query().where({ id: ticket.id }).restore());
    expect(await statuses(ada, ticket)).toEqual(ALLOWED);
  });

  test('a hard delete removes rows, content and thumbnails, also of its cascade', async () => {
    const kept = await ticketWithImage();
    const before = blobCount();
    const { id } = await ticketWithImage();
    const reply = await system(() => Reply.query().insert({ ticketId: id }));
    await upload(ada, `/api/attachments/support.reply/${reply.id}/attachments`);
    await system(async () => {
      await purge(id);
      expect(blobCount()).toBe(before + 3);
    });
    expect(blobCount()).toBe(before);
    expect(await rowCount(id)).toBe(0);
    expect(await rowCount(reply.id)).toBe(0);
    expect(await rowCount(kept.id)).toBe(1);
  });

  test('each tenant has its own attachments on a shared record, and all go with it', async () => {
    const before = blobCount();
    const { id } = await system(() => Guide.query().insert({ title: 'Printers' }));
    const url = `/api/attachments/support.guide/${id}/attachments`;
    expect((await upload(app.admin({ tenant: 'other' }), url)).status).toBe(201);
    expect((await ada.get(url)).body.items).toEqual([]);
    await system(() => Guide.query().deleteById(id));
    expect(blobCount()).toBe(before);
  });

  test('a rollback keeps what was deleted, and the sweep takes what was added', async () => {
    const ticket = await ticketWithImage();
    const before = blobCount();
    const failing = system(async () => {
      await attachments.add(ticket.target, image());
      await purge(ticket.id);
      throw new Error('Rolled back');
    });
    await expect(failing).rejects.toThrow('Rolled back');
    await app.run(() => OrphanBlob.query().patch({ removeAfter: new Date(0) }));
    await app.run(() => sweepOrphanBlobs(app.get(BlobStore)));
    expect(blobCount()).toBe(before);
    expect(await statuses(ada, ticket)).toEqual(ALLOWED);
  });

  test.each(['delete', 'upload'])(
    'nothing is left when an upload races with a delete, and the %s is first',
    async (first) => {
      const { id, target } = await newTicket();
      const before = blobCount();
      const steps = [() => purge(id), () => attachments.add(target, image())];
      const [earlier, later] = first === 'delete' ? steps : steps.toReversed();
      const done = Promise.withResolvers();
      const commit = Promise.withResolvers();
      const holding = system(() =>
        earlier()
          .then(done.resolve)
          .then(() => commit.promise),
      );
      await done.promise;
      const outcome = system(later).then(
        () => 'done',
        ({ status }) => status,
      );
      await someoneWaitsForALock().finally(commit.resolve);
      await holding;
      expect(await outcome).toBe(first === 'delete' ? 404 : 'done');
      expect(await rowCount(id)).toBe(0);
      expect(blobCount()).toBe(before);
    },
  );
});

describe('limits', () => {
  test('concurrent uploads stop at the limit for a record', async () => {
    const { url } = await newTicket();
    const before = blobCount();
    const responses = await Promise.all(Array.from({ length: 5 }, () => upload(ada, url, PNG)));
    expect(responses.map(({ status }) => status).sort()).toEqual([201, 201, 201, 409, 409]);
    expect((await upload(ada, url)).body.detail).toContain('limit of attachments (3)');
    expect(blobCount()).toBe(before + 6);
  });

  test('size, type and name are checked', async () => {
    const { url } = await newTicket();
    const before = blobCount();
    expect((await upload(ada, url, 'x'.repeat(1_000_001))).status).toBe(413);
    expect((await upload(ada, url, '%PDF-1.7\n', 'a.png')).status).toBe(415);
    expect((await upload(ada, url, PNG, 'x'.repeat(256))).status).toBe(422);
    expect((await ada.post(url, {})).status).toBe(422);
    expect(blobCount()).toBe(before);
  });

  test('files and attachments share the quota', async () => {
    const admin = app.admin({ id: 'ada', tenant: 'full' });
    const { id, url } = await newTicket('full');
    const large = 'x'.repeat(900_000);
    expect((await upload(admin, url, large)).status).toBe(201);
    expect((await upload(admin, '/api/files', large)).status).toBe(201);
    expect((await upload(admin, url, large)).status).toBe(413);
    expect((await upload(admin, '/api/files', large)).status).toBe(413);
    await system(() => purge(id), 'full');
    expect((await upload(admin, '/api/files', large)).status).toBe(201);
  });
});

describe('thumbnails', async () => {
  async function thumbnailOf(content) {
    const { url } = await newTicket();
    const { body } = await upload(ada, url, content, 'image');
    expect(body.hasThumbnail).toBe(true);
    const { headers } = await ada.get(`${url}/${body.id}/thumbnail`);
    expect(headers['content-type']).toBe('image/webp');
    const { thumbnailKey } = await system(() => Attachment.query().findById(body.id));
    return sharp(await buffer(await app.get(BlobStore).get(thumbnailKey))).metadata();
  }

  test('a photo is turned upright and loses its metadata', async () => {
    const photo = canvas(800, 400)
      .withExif({ IFD0: { Artist: 'Ada' } })
      .withMetadata({ orientation: 6 });
    const thumbnail = await thumbnailOf(await photo.jpeg().toBuffer());
    expect(thumbnail).toMatchObject({ width: 160, height: 320 });
    expect(thumbnail.exif).toBeUndefined();
  });

  const frames = await Promise.all(
    ['red', 'blue'].map((color) => canvas(20, 10, color).png().toBuffer()),
  );
  test.each([
    [
      'an animated GIF',
      sharp(frames, { join: { animated: true } }).gif(),
      { width: 20, height: 10 },
    ],
    ['a transparent PNG', canvas(8, 8, '#ff000080').png(), { hasAlpha: true }],
    ['a very narrow PNG', canvas(5000, 1).png(), { width: 320, height: 1 }],
    ['a CMYK JPEG', canvas(8, 8).toColourspace('cmyk').jpeg(), { space: 'srgb' }],
    ['a WebP image', canvas(8, 8).webp(), { width: 8 }],
    ['an AVIF image', canvas(16, 16).avif({ effort: 0 }), { width: 16 }],
  ])('%s gets one', async (_name, source, expected) => {
    expect(await thumbnailOf(await source.toBuffer())).toMatchObject(expected);
  });

  /** A small JPEG whose header claims 64 megapixels. */
  const huge = await canvas(8, 8).jpeg().toBuffer();
  const frameHeader = huge.indexOf('ffc0', 0, 'hex');
  huge.writeUInt16BE(8000, frameHeader + 5);
  huge.writeUInt16BE(8000, frameHeader + 7);

  test.each([
    ['a truncated image', PNG.subarray(0, -30), /./],
    ['a huge image', huge, /pixel limit/],
    ['an SVG', '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>', /^$/],
  ])('%s is stored without one', async (_name, content, warning) => {
    const { url } = await newTicket();
    const { body } = await upload(ada, url, content, 'image');
    expect(body).toMatchObject({ size: content.length, hasThumbnail: false });
    expect((await ada.get(`${url}/${body.id}/content`)).status).toBe(200);
    expect((await ada.get(`${url}/${body.id}/thumbnail`)).status).toBe(404);
    const logged = app.logs.find(({ attachmentId }) => attachmentId === body.id);
    expect(logged?.err.message ?? '').toMatch(warning);
  });
});
