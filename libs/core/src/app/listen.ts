import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type HostConfig, KEEP_ALIVE_SECONDS } from '../kernel/config/config.ts';
import { SetupError } from '../kernel/errors/setup-error.ts';
import { trackEventStreams } from '../web/http/event-streams.ts';

const DRAIN_MS = 10_000;

export interface Listener {
  readonly url: string;
  /** Ends event streams, and lets other requests finish, for ten seconds at most. */
  close(): Promise<void>;
}

type ListenConfig = Pick<HostConfig, 'HOST' | 'PORT'> &
  Partial<Pick<HostConfig, 'MORTISE_KEEP_ALIVE_SECONDS'>>;

export async function listen(
  handler: RequestListener,
  { HOST, PORT, MORTISE_KEEP_ALIVE_SECONDS = KEEP_ALIVE_SECONDS }: ListenConfig,
): Promise<Listener> {
  const server = createServer(
    {
      headersTimeout: 15_000,
      requestTimeout: 3_600_000,
      connectionsCheckingInterval: 5000,
      keepAliveTimeout: MORTISE_KEEP_ALIVE_SECONDS * 1000,
    },
    handler,
  );
  const endEventStreams = trackEventStreams(server);
  await once(server.listen(PORT, HOST), 'listening').catch(({ code }) => {
    const causes: Record<string, string> = {
      EADDRINUSE: `Port ${PORT} is in use. Stop what holds it, or set PORT to another.`,
      EACCES: `This user may not listen on port ${PORT}. Set PORT to one above 1023.`,
    };
    throw new SetupError(
      causes[code] ??
        `HOST must be an IP address or a name of this machine, and "${HOST}" is not (${code}).`,
    );
  });
  return {
    url: `http://${hostnameOf(HOST)}:${(server.address() as AddressInfo).port}`,
    close: async () => {
      const sweep = setInterval(() => {
        endEventStreams();
        server.closeIdleConnections();
      }, 50);
      const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}

function hostnameOf(boundTo: string): string {
  if (boundTo === '0.0.0.0' || boundTo === '::') return 'localhost';
  return boundTo.includes(':') ? `[${boundTo}]` : boundTo;
}
