import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from './workspace-copy.ts';

export const PEERS = join(ROOT, 'tools/bench/peers');
const CONNECTIONS = 20;

export interface Request {
  readonly method: string;
  readonly path: string;
  readonly headers: Record<string, string>;
  readonly body?: string;
}

export interface Sample {
  readonly rate: number;
  readonly p99: number;
}

export function installPeers(): void {
  for (const args of [
    ['tools/setup/install.mjs', PEERS],
    ['node_modules/.bin/tsc', '-p', PEERS],
  ])
    execFileSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
}

/** Each connection cycles through a share of the requests. Any response but a 2xx fails the run. */
export async function load(
  url: string,
  requests: readonly Request[],
  seconds: number,
): Promise<Sample> {
  const autocannon = createRequire(join(PEERS, 'package.json'))('autocannon');
  let connection = 0;
  const setupClient = (client: { setRequests(own: Request[]): void }) => {
    const share = connection++;
    client.setRequests(
      requests
        .filter((_, index) => index % CONNECTIONS === share)
        .map((request) => ({ ...request })),
    );
  };
  const result = await (autocannon.default ?? autocannon)({
    url,
    duration: seconds,
    connections: CONNECTIONS,
    setupClient,
    sampleInt: 100,
  });
  if (result.non2xx + result.errors > 0)
    throw new Error(
      `${url} failed under load: ${JSON.stringify(result.statusCodeStats)}, ${result.errors} errors.`,
    );
  return { rate: result['2xx'] / result.duration, p99: result.latency.p99 };
}
