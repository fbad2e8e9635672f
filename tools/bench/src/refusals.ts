import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { startScratchPostgres } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/host';
import { growth } from './memory.ts';
import { median, report, timed } from './report.ts';
import { openSession } from './session.ts';

const MIB = 1024 * 1024;

/**
 * How fast a host refuses requests, compared with listing orders, and its memory growth under a
 * flood of unfinished bodies.
 */
export async function measure(): Promise<object> {
  const postgres = await startScratchPostgres();
  const host = new TestHost(['apps/host/src/main.ts'], {
    DATABASE_URL: postgres.url,
    LOG_LEVEL: 'silent',
  });
  let stopped: Promise<void> | undefined;
  try {
    await host.start();
    const headers = await openSession(host.url);
    const timeRequests = (status: number, path: string, body?: string) =>
      medianMs(async () => {
        const init = body ? { method: 'POST', body } : {};
        const response = await fetch(host.url + path, {
          ...init,
          headers: { ...headers, 'Content-Type': 'application/json' },
        });
        await response.arrayBuffer();
        if (response.status !== status) throw new Error(`${path} got ${response.status}.`);
      });
    const listMs = await timeRequests(200, '/api/orders');
    const times: Record<string, number> = {
      oversized: await timeRequests(413, '/api/orders', ' '.repeat(2 * MIB)),
      nested: await timeRequests(400, '/api/orders', '['.repeat(MIB / 2) + ']'.repeat(MIB / 2)),
    };
    const floodMb = await growth(host, () => flood(host.url));
    stopped = postgres.stop();
    await stopped;
    times.unavailable = await timeRequests(503, '/api/orders');

    report('A list of orders', listMs, 'ms');
    for (const [name, ms] of Object.entries(times))
      report(`Refusing "${name}", against that`, ms / listMs, '×');
    report('200 bodies of 9 MiB that never end', floodMb, 'MB', { atMost: 200 });
    return { listMs, ...times, floodMb };
  } finally {
    await host.remove();
    await (stopped ?? postgres.stop());
  }
}

async function medianMs(work: () => Promise<void>): Promise<number> {
  const samples: number[] = [];
  while (samples.length < 50) samples.push(await timed(work));
  return median(samples);
}

async function flood(baseUrl: string): Promise<void> {
  const head = `POST /api/auth/confirm HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=x\r\nContent-Length: ${10 * MIB}\r\n\r\n`;
  const partialBody = Buffer.alloc(9 * MIB);
  const sockets = Array.from({ length: 200 }, () =>
    connect(Number(new URL(baseUrl).port), '127.0.0.1').on('error', () => {}),
  );
  for (const socket of sockets) {
    socket.write(head);
    socket.write(partialBody);
  }
  await Promise.race(sockets.map((socket) => once(socket, 'data').catch(() => {})));
  await sleep(5000);
  for (const socket of sockets) socket.destroy();
}
