import { Readable } from 'node:stream';
import type { HttpContext } from '@mortise/core';
import type { ByteRange, FileOut, Files } from './contracts.ts';
import { failedPrecondition, requestedRange } from './download-conditions.ts';

/** Types that a browser can show without running scripts. */
const SAFE_TYPES =
  /^(image\/(png|jpeg|gif|webp|avif)|audio\/.*|video\/.*|application\/pdf|text\/(plain|csv))$/;

export async function sendFile(ctx: HttpContext, files: Files, id: string): Promise<void> {
  await sendContent(ctx, await files.get(id), (range) => files.read(id, range));
}

/** Sends content as a download, and never with a content type that a browser could execute. */
export async function sendContent(
  ctx: HttpContext,
  { id, name, type, size, createdAt }: Omit<FileOut, 'folderId'>,
  read: (range?: ByteRange) => Promise<AsyncIterable<Uint8Array>>,
): Promise<void> {
  // A file's content never changes.
  const validators = { etag: `"${id}"`, lastModified: createdAt.toUTCString() };
  const preconditionStatus = failedPrecondition(ctx, validators);
  const range = requestedRange(ctx, validators, size);
  if (preconditionStatus || range === 'unsatisfiable') {
    ctx.body = '';
    ctx.status = preconditionStatus ?? 416;
    ctx.set('ETag', validators.etag);
    if (!preconditionStatus) ctx.set('Content-Range', `bytes */${size}`);
    return;
  }
  ctx.body = ctx.method === 'HEAD' ? '' : asStream(await read(range));
  ctx.status = range ? 206 : 200;
  ctx.length = range ? range.end - range.start + 1 : size;
  if (range) ctx.set('Content-Range', `bytes ${range.start}-${range.end}/${size}`);
  ctx.set({
    'Content-Type': SAFE_TYPES.test(type) ? type : 'application/octet-stream',
    'Content-Disposition': attachmentHeader(name),
    'Content-Security-Policy': "sandbox; default-src 'none'",
    'Accept-Ranges': 'bytes',
    'Last-Modified': validators.lastModified,
    ETag: validators.etag,
  });
}

/** RFC 6266: an ASCII fallback, and the exact name in UTF-8. */
function attachmentHeader(name: string): string {
  const fallback = name.replace(/[^\w. -]/g, '_');
  const encoded = encodeURIComponent(name.toWellFormed()).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${fallback}"; filename*=UTF-8''${encoded}`;
}

/** Koa destroys the body when the client disconnects. A wrapped stream would stay open. */
function asStream(content: AsyncIterable<Uint8Array>): Readable {
  const stream =
    content instanceof Readable ? content : Readable.from(content, { objectMode: false });
  // Until Koa pipes the stream, an error would have no listener.
  return stream.on('error', () => {});
}
