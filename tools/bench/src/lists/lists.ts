import { median, report, timed } from '../report.ts';
import { runSql } from '../session.ts';
import { serverStarters } from './servers.ts';
import { LARGE, SkewedShop, SMALL } from './skewed-shop.ts';

const ROUNDS = 15;
const WARM_UP = 6;
/** What a view's `pageQuery` defaults to. */
const AS_PAGE = 'count=capped&match=auto';

export const QUERIES: Record<string, string> = {
  'plain page': '',
  'sort by email': 'sort=customerEmail',
  'sort by status': 'sort=-status',
  'sort by total': 'sort=-total',
  'sort by creation': 'sort=createdAt',
  'status, in new rows': 'filter[status]=pending',
  'status, in old rows': 'filter[status]=shipped',
  'two statuses': 'filter[status][in]=paid,cancelled',
  email: 'filter[customerEmail]=anna.kim@shop77.example.com',
  'total, wide range': 'filter[total][gte]=100',
  'total, 0.5% of rows': 'filter[total][gte]=985',
  'total, one value': 'filter[total]=9.99',
  'an old month':
    'filter[createdAt][gte]=2024-03-01&filter[createdAt][lte]=2024-03-31&timeZone=Europe/Berlin',
  'status, sorted by total': 'filter[status]=pending&sort=-total',
  'status and total': 'filter[status]=cancelled&filter[total][gte]=500',
  'search, a rare word': 'search=shop477',
  'search, a name': 'search=okafor',
  'search, two names': 'search=greta.okafor',
  'search, in every row': 'search=example',
  'search, in no row': 'search=nobody',
};

type Call = () => Promise<unknown>;

/** Lists of a small tenant alone, of the same beside a large one, and of that large one. */
export async function measure(): Promise<object> {
  const results: Record<string, object> = {};
  for (const start of serverStarters()) {
    const server = await start();
    const alone = new SkewedShop(server.superuserUrl, 'alone');
    const skewed = new SkewedShop(server.superuserUrl, 'skewed');
    try {
      const [row] = await runSql<{ server_version: string }>(
        server.superuserUrl,
        'show server_version',
      );
      const name = `PostgreSQL ${Number.parseInt(row?.server_version ?? '', 10)}`;
      console.log(` ${name}`);
      await alone.open({ hasNeighbour: false });
      report('migrating a million orders', (await skewed.open({ hasNeighbour: true })) / 1000, 's');
      results[name] = await compare(alone, skewed);
    } finally {
      for (const { host } of [alone, skewed]) await host.remove();
      await server.stop();
    }
  }
  return results;
}

export async function compare(alone: SkewedShop, skewed: SkewedShop): Promise<object> {
  const results: Record<string, object> = {};
  const comparePages = async (name: string, small: string, large: string) => {
    const [loneMs = 0, besideMs = 0, largeMs = 0] = await medians([
      () => alone.list('small', `${small}&${AS_PAGE}`),
      () => skewed.list('small', `${small}&${AS_PAGE}`),
      () => skewed.list('large', `${large}&${AS_PAGE}`),
    ]);
    const [loneApiMs = 0, besideApiMs = 0] = await medians([
      () => alone.list('small', small),
      () => skewed.list('small', small),
    ]);
    const beside = Math.max(besideMs / loneMs, besideApiMs / loneApiMs);
    report(`${name} (${loneMs.toFixed(1)} ms), beside the neighbour`, beside, '×', { atMost: 2 });
    report(`${name}, in the large tenant`, largeMs / loneMs, '×', { atMost: 3 });
    results[name] = { loneMs, beside, large: largeMs / loneMs };
  };
  for (const [name, query] of Object.entries(QUERIES)) await comparePages(name, query, query);
  for (const sort of ['-id', 'total', 'status']) {
    const deep = async (tenant: string, size: number) => {
      const { nextCursor } = await skewed.list(
        tenant,
        `sort=${sort}&page=${(size * 0.4) / 20}&${AS_PAGE}`,
      );
      return `sort=${sort}&cursor=${nextCursor}`;
    };
    await comparePages(
      `a deep cursor by ${sort}`,
      await deep('small', SMALL),
      await deep('large', LARGE),
    );
  }

  const exact = {
    'first page': '',
    'middle page': 'page=25000',
    'last page': 'page=50000',
    search: 'search=okafor',
  };
  for (const [name, query] of Object.entries(exact)) {
    const [ms = 0] = await medians([() => skewed.list('large', query)], 3, 1);
    report(`the API's ${name} in the large tenant, counted exactly`, ms, 'ms');
    results[`exact ${name}`] = { ms };
  }
  return results;
}

/** The calls take turns, one request at a time. */
async function medians(
  calls: readonly Call[],
  rounds = ROUNDS,
  warmUp = WARM_UP,
): Promise<number[]> {
  const times = calls.map((): number[] => []);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const [index, call] of calls.entries()) times[index]?.push(await timed(call));
  }
  return times.map((each) => median(each.slice(warmUp)));
}
