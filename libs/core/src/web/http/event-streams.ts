import type { Server, ServerResponse } from 'node:http';
import { type Duplex, Stream } from 'node:stream';
import type { Context } from 'koa';

function isEventStream(response: ServerResponse): boolean {
  return /^text\/event-stream\b/i.test(String(response.getHeader('Content-Type')));
}

/** Neither Node nor nginx may hold an event stream back until there are enough events. */
export function unbufferEventStream(ctx: Context): void {
  if (!(ctx.body instanceof Stream) || !isEventStream(ctx.res) || ctx.headerSent) return;
  ctx.set('X-Accel-Buffering', 'no');
  ctx.flushHeaders();
}

/** Returns a function that ends a server's event streams, which would never finish by themselves. */
export function trackEventStreams(server: Server): () => void {
  const latestResponses = new Map<Duplex, ServerResponse>();
  server.on('connection', (socket) => socket.once('close', () => latestResponses.delete(socket)));
  server.on('request', ({ socket }, response) => latestResponses.set(socket, response));
  return () => {
    for (const response of latestResponses.values()) {
      if (!response.headersSent || response.writableEnded || !isEventStream(response)) continue;
      // Its source may write once more before it notices.
      response.on('error', () => {}).end();
    }
  };
}
