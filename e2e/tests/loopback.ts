import { once } from 'node:events';
import { createServer, request } from 'node:http';

/** A server on a free loopback port. */
export async function serve(handle) {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}

/** Passes a request on, and answers 502 if the target does not. */
export function forward(target, incoming, response) {
  const { url: path, method, headers } = incoming;
  const outgoing = request(target, { path, method, headers, agent: false }, (upstream) =>
    upstream.pipe(response.writeHead(upstream.statusCode, upstream.headers)),
  );
  incoming.pipe(outgoing.on('error', () => response.writeHead(502).end()));
}
