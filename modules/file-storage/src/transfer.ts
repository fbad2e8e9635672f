import { Readable } from 'node:stream';
import { DomainError, type HttpContext, InvalidError } from '@mortise/core';
import busboy from 'busboy';
import type { FileOut, Files } from './contracts.ts';
import { failedPrecondition, requestedRange } from './download-conditions.ts';

const IDLE_MS = 60_000;
/** What a browser can show without running anything. */
const HARMLESS =
  /^(image\/(png|jpeg|gif|webp|avif)|audio\/.*|video\/.*|application\/pdf|text\/(plain|csv))$/;

/** Streams the multipart field `file` into the store. */
export function receiveFile(
  ctx: HttpContext,
  files: Files,
  { name, folderId }: { name?: string; folderId?: string },
): Promise<FileOut> {
  const { promise, resolve, reject } = Promise.withResolvers<{ name: string; content: Readable }>();
  const missing = () => new InvalidError('file-storage.errors.noFile', { field: 'file' });
  const malformed = ({ message }: Error) =>
    new DomainError(400, 'core.errors.malformed', { values: { cause: message } });
  try {
    const parser = busboy({
      headers: ctx.req.headers,
      defParamCharset: 'utf8',
      preservePath: true,
      limits: { files: 1, fields: 0, parts: 20 },
    });
    parser.on('file', (field, content, { filename }) => {
      content.on('error', () => {});
      // Browsers and curl escape these three in a name.
      if (field === 'file')
        resolve({
          name: name ?? (filename || 'file').replace(/%(22|0A|0D)/g, decodeURIComponent),
          content,
        });
      else reject(missing());
    });
    parser
      .on('error', (error: Error) => reject(malformed(error)))
      .on('close', () => reject(missing()));
    ctx.req
      .setTimeout(IDLE_MS)
      .on('error', (error) => parser.destroy(error))
      .pipe(parser);
  } catch {
    reject(missing());
  }
  async function* readable(content: Readable) {
    try {
      yield* content.iterator({ destroyOnReturn: false });
    } catch (error) {
      throw malformed(error as Error);
    }
  }
  return promise.then((file) =>
    files.save({ name: file.name, folderId, content: readable(file.content) }),
  );
}

/** Always as a download, and never under a type that a page could run. */
export async function sendFile(ctx: HttpContext, files: Files, id: string): Promise<void> {
  const { name, type, size, createdAt } = await files.get(id);
  // A file's content never changes.
  const validators = { etag: `"${id}"`, lastModified: createdAt.toUTCString() };
  const refusal = failedPrecondition(ctx, validators);
  const range = requestedRange(ctx, validators, size);
  if (refusal || range === 'unsatisfiable') {
    ctx.body = '';
    ctx.status = refusal ?? 416;
    ctx.set('ETag', validators.etag);
    if (!refusal) ctx.set('Content-Range', `bytes */${size}`);
    return;
  }
  ctx.body = ctx.method === 'HEAD' ? '' : asStream(await files.read(id, range));
  ctx.status = range ? 206 : 200;
  ctx.length = range ? range.end - range.start + 1 : size;
  if (range) ctx.set('Content-Range', `bytes ${range.start}-${range.end}/${size}`);
  const encoded = encodeURIComponent(name.toWellFormed()).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  ctx.set({
    'Content-Type': HARMLESS.test(type) ? type : 'application/octet-stream',
    'Content-Disposition': `attachment; filename="${name.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${encoded}`,
    'Content-Security-Policy': "sandbox; default-src 'none'",
    'Accept-Ranges': 'bytes',
    'Last-Modified': validators.lastModified,
    ETag: validators.etag,
  });
}

/** Koa destroys the body when the client leaves. A stream inside a wrapper would not hear of it. */
function asStream(content: AsyncIterable<Uint8Array>): Readable {
  const stream =
    content instanceof Readable ? content : Readable.from(content, { objectMode: false });
  // Until Koa pipes it, nothing else listens.
  return stream.on('error', () => {});
}
