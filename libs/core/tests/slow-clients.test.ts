import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { connect } from 'node:net';
import { PassThrough } from 'node:stream';
import Koa from 'koa';
import { expect, onTestFinished, test } from 'vitest';
import { cutOffSlowClient } from '../src/web/http/slow-clients.ts';

/** Responds with a stream, to a client that reads nothing of it. */
async function serve(body) {
  const { promise: response, resolve } = Promise.withResolvers();
  const koa = new Koa().use((ctx) => {
    ctx.body = body;
    cutOffSlowClient(ctx, 50);
    resolve(ctx.res);
  });
  const server = createServer(koa.on('error', () => {}).callback()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  get(`http://127.0.0.1:${server.address().port}`, (reply) => reply.on('error', () => {})).on(
    'error',
    () => {},
  );
  return response;
}

test('a response that is not read is cut off, and its source closed', async () => {
  const body = new PassThrough().end(Buffer.alloc(64 * 1024 * 1024));
  const response = await serve(body);
  await once(response, 'close');
  expect(response.writableFinished).toBe(false);
  expect(body.destroyed).toBe(true);
});

test('an idle stream stays open', async () => {
  const body = new PassThrough();
  body.write('first');
  const response = await serve(body);
  await once(response, 'timeout');
  expect(response.destroyed).toBe(false);
});

test('a rejected upload can be sent to its end, also where the client asks to close', async () => {
  const koa = new Koa().use((ctx) => {
    ctx.status = 401;
    cutOffSlowClient(ctx);
  });
  const server = createServer(koa.callback()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const upload = Buffer.alloc(2 * 1024 * 1024);
  const client = connect({ port: server.address().port, host: '127.0.0.1', allowHalfOpen: true });
  const [incoming] = await once(server, 'connection');
  const head = `POST / HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Length: ${upload.length}\r\n\r\n`;
  client.write(head);
  const [reply] = await once(client, 'data');
  expect(String(reply)).toContain('401 Unauthorized');

  client.write(upload);
  await once(client, 'end');
  expect(incoming.bytesRead).toBe(head.length + upload.length);
  client.destroy();
});
