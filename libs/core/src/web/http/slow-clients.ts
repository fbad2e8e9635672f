import { finished, Stream } from 'node:stream';
import type { Context } from 'koa';

const LINGER_MS = 2000;
const UNREAD_MS = 60_000;
const FITS_SOCKET_BYTES = 64 * 1024;

/** Called as the response goes out, so that no client can hold its connection by being slow. */
export function cutOffSlowClient(
  { req, res, response, body }: Context,
  unreadMs = UNREAD_MS,
): void {
  if (!req.complete) {
    // The rest is discarded for a moment, so that a client that is still sending reads the response.
    // Where the client asks to close, as nginx does, Node would do so at once and reset it.
    const closes = !res.shouldKeepAlive;
    res.shouldKeepAlive = true;
    res.once('finish', () => {
      req.unpipe().resume();
      if (closes) finished(req, () => req.socket.end());
      setTimeout(() => req.complete || req.socket.destroy(), LINGER_MS).unref();
    });
  }
  if (body instanceof Stream || (response.length ?? 0) > FITS_SOCKET_BYTES) {
    // A stream with nothing to send may stay idle without limit.
    res.setTimeout(unreadMs, () => res.writableLength > 0 && res.destroy());
  }
}
