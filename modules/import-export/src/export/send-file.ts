import { Readable } from 'node:stream';
import type { HttpContext, Logger } from '@mortise/core';
import type { FileFormat } from '../files/cell.ts';
import { type Output, writeFile } from '../files/write-file.ts';

const TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

/** Streams a file as a download, as fast as the client takes it. */
export function sendFile(
  { ctx, logger }: { ctx: HttpContext; logger: Logger },
  name: string,
  format: FileFormat,
  output: Output,
): void {
  async function* content(): AsyncGenerator<Uint8Array> {
    try {
      yield* writeFile(format, output);
    } catch (err) {
      logger.error({ err, name }, 'A download failed midway');
      abort(ctx);
    }
  }
  ctx.attachment(`${name}.${format}`);
  ctx.type = TYPES[format];
  ctx.set({ 'Cache-Control': 'no-store', 'X-Accel-Buffering': 'no' });
  ctx.body = Readable.from(content(), { objectMode: false });
}

/** A reset, since over HTTP/1.0, as from some proxies, a plain close means a complete response. */
function abort({ res }: HttpContext): void {
  try {
    res.socket?.resetAndDestroy();
  } catch {
    // Only a plain TCP connection can be reset.
  }
  res.destroy();
}
