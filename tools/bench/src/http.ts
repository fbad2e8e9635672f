import { deepStrictEqual } from 'node:assert';
import { TestHost } from '@mortise/testing/host';
import { installPeers, load, PEERS, type Request, type Sample } from './load.ts';
import { residentMb } from './memory.ts';
import { median, report } from './report.ts';
import { request, Shop, send } from './shop.ts';

const ROUNDS = 7;
const SECONDS = 2;
const WARM_UP_SECONDS = 6;

export type Scenarios = Record<'list' | 'get' | 'create' | 'update', Request[]>;

/** Ten tenants take the writes, so that the lists of the others stay the same for every peer. */
export async function scenariosOf(shop: Shop): Promise<Scenarios> {
  const read = await shop.someOrders(shop.members.slice(10));
  const written = await shop.someOrders(shop.members.slice(0, 10));
  return {
    list: read.map(({ headers }) => request(headers, 'GET', '/api/orders')),
    get: read.map(({ headers, id }) => request(headers, 'GET', `/api/orders/${id}`)),
    create: written.map(({ headers }) =>
      request(headers, 'POST', '/api/orders', { customerEmail: 'new@example.com', total: '19.90' }),
    ),
    update: ['1.50', '2.50'].flatMap((total) =>
      written.map(({ headers, id }) => request(headers, 'PATCH', `/api/orders/${id}`, { total })),
    ),
  };
}

/** Requests a second, of Mortise beside NestJS and bare Koa. */
export async function measure(): Promise<object> {
  installPeers();
  const shop = new Shop();
  const peer = (entry: string, more = {}) =>
    new TestHost([entry], { DATABASE_URL: shop.url, NODE_ENV: 'production', ...more }, PEERS);
  const hosts: Record<string, TestHost> = { mortise: shop.host };
  try {
    await shop.open();
    await shop.addOrders(100);
    Object.assign(hosts, { nest: peer('dist/nest/main.js'), bare: peer('dist/bare.js') });
    for (const name of ['nest', 'bare']) await hosts[name]?.start();
    const results: Record<string, object> = {};
    const scenarios = await scenariosOf(shop);
    for (const [name, requests] of Object.entries(scenarios)) {
      await requireSameResponses(Object.values(hosts), requests[0] as Request);
      await shop.settle();
      const rates = await compare(name, hosts, requests);
      reportTargets(name, rates, { isWrite: Boolean(requests[0]?.body) });
      results[name] = rates;
    }
    const memory = Object.fromEntries(
      Object.entries(hosts).map(([name, host]) => [name, residentMb(host)]),
    );
    for (const [name, megabytes] of Object.entries(memory))
      report(`Memory, ${name}`, megabytes, 'MB');
    report('Memory against Nest', (memory.mortise ?? 0) / (memory.nest ?? 0), '×', { atMost: 1.5 });

    const queueing = peer('dist/nest/main.js', { QUEUES_CONFIRMATIONS: 'true' });
    hosts.queueing = queueing;
    await queueing.start();
    await shop.settle();
    const fourRowRates = await compare(
      'create of four rows',
      { mortise: shop.host, nest: queueing },
      scenarios.create,
    );
    report(
      'create against a Nest that writes the same four rows',
      (fourRowRates.mortise ?? 0) / (fourRowRates.nest ?? 0),
      '×',
    );
    return results;
  } finally {
    for (const host of Object.values(hosts).reverse()) await host.remove();
  }
}

async function requireSameResponses(hosts: readonly TestHost[], sample: Request): Promise<void> {
  const responses: object[] = [];
  for (const host of hosts) {
    const response = await send(host.url, sample);
    // Each write creates its own row or version.
    responses.push(
      sample.body
        ? { ...response, id: typeof response.id, version: typeof response.version }
        : response,
    );
  }
  for (const response of responses) deepStrictEqual(response, responses[0]);
}

async function compare(
  scenario: string,
  hosts: Record<string, TestHost>,
  requests: Request[],
): Promise<Record<string, number>> {
  const runs = Object.entries(hosts).map(([name, host]) => ({
    name,
    url: host.url,
    samples: [] as Sample[],
  }));
  for (const { url } of runs) await load(url, requests, WARM_UP_SECONDS);
  for (let round = 0; round < ROUNDS; round++)
    for (const { url, samples } of round % 2 ? runs.toReversed() : runs)
      samples.push(await load(url, requests, SECONDS));

  const rates = Object.fromEntries(
    runs.map(({ name, samples }) => [name, Math.round(median(samples.map(({ rate }) => rate)))]),
  );
  for (const { name, samples } of runs) {
    const all = samples.map(({ rate }) => Math.round(rate));
    console.log(
      `  ${scenario}, ${name}: ${rates[name]}/s (${Math.min(...all)} to ${Math.max(...all)}), p99 ${median(samples.map(({ p99 }) => p99))} ms`,
    );
  }
  return rates;
}

function reportTargets(
  scenario: string,
  { mortise = 0, nest = 0, bare = 0 }: Record<string, number>,
  { isWrite }: { isWrite: boolean },
): void {
  report(`${scenario} against Nest`, mortise / nest, '×', { atLeast: isWrite ? 1.1 : 1.25 });
  report(
    `${scenario} against bare Koa`,
    mortise / bare,
    '×',
    isWrite ? undefined : { atLeast: 0.7 },
  );
}
