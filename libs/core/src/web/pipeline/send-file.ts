import type { ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { afterUnit } from '@mortise/db/tooling';
import type { Context } from 'koa';
import type { Logger } from '../../services/logging/logger.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import type { FileOptions, FileResponse, FileSource } from '../endpoints/file-response.ts';
import { clientSignal, isClientGone } from '../http/client-signal.ts';
import { contentDisposition } from '../http/content-disposition.ts';
import { FileBody } from '../http/file-body.ts';

const BYTES = 'application/octet-stream';
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+ *(;[ -~]*)?$/;
const SANDBOX = "sandbox; default-src 'none'; frame-ancestors 'none'";

/** Sets a file's headers, and a body that is read after the commit. */
export function sendFile(
  ctx: Context,
  { status, produces }: Endpoint,
  { source, options, inScope }: FileResponse,
  logger: Logger,
): void {
  const { res } = ctx;
  const own = describe(source);
  const { name = own.name, type = own.type, size = own.size, inline = !name } = options;
  setType(ctx, { name, type }, produces);
  const log = (message: string, err: unknown) => {
    if (isClientGone(res, err)) return;
    logger.error({ err, name, requestId: ctx.response.get('X-Request-Id') }, message);
  };
  const runReadOnly = afterUnit(() => clientSignal(res));
  ctx.body = new FileBody({
    source,
    size,
    waitsForFirstChunk: ctx.method !== 'HEAD' && ctx.type !== 'text/event-stream',
    inScope: (work) => inScope(() => runReadOnly(work)),
    onFailure(error) {
      log('A download failed midway', error);
      breakConnection(res);
    },
    onCloseFailure: (error) => log("A download's source could not be closed", error),
  });
  if (status) ctx.status = status;
  if (size === undefined) ctx.set('X-Accel-Buffering', 'no');
  else ctx.length = size;
  if (name || !inline)
    ctx.set('Content-Disposition', contentDisposition(inline ? 'inline' : 'attachment', name));
  // Some browsers show no PDF in a sandbox. It keeps the default policy, which allows no script.
  if (!inline || ctx.type !== 'application/pdf') ctx.set('Content-Security-Policy', SANDBOX);
}

/** What content says of itself. */
function describe(source: FileSource): FileOptions {
  if (typeof source === 'string' || source instanceof Uint8Array)
    return { size: Buffer.byteLength(source) };
  if (!(source instanceof Blob)) return {};
  return { name: (source as File).name, type: source.type, size: source.size };
}

function setType(ctx: Context, { name = '', type }: FileOptions, produces = BYTES): void {
  if (type) {
    // It may come from an upload.
    ctx.set('Content-Type', MEDIA_TYPE.test(type) ? type : BYTES);
  } else if (produces === BYTES || produces.includes('*')) {
    ctx.type = extname(name);
    // Pages trust this origin's scripts and styles, so a name alone must not make one.
    if (/^$|javascript|css/.test(ctx.type)) ctx.type = BYTES;
  }
}

/** A reset, since over HTTP/1.0, as from some proxies, a plain close means a complete response. */
function breakConnection(response: ServerResponse): void {
  try {
    response.socket?.resetAndDestroy();
  } catch {
    // Only a plain TCP connection can be reset.
  }
  response.destroy();
}
