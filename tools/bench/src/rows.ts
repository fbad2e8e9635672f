import { installPeers, load, type Request } from './load.ts';
import { median, report } from './report.ts';
import { runSql } from './session.ts';
import { ROWS_PER_TENANT, request, Shop, send } from './shop.ts';

const ROUNDS = 5;

/**
 * Get one and a cursor page, with the rows of 100 tenants and of 1,000. In both, 100 tenants send
 * the requests.
 */
export async function measure(): Promise<object> {
  installPeers();
  const shops = [new Shop(), new Shop()] as const;
  try {
    const [small, large] = await Promise.all([fill(shops[0], 100), fill(shops[1], 1000)]);
    const results: Record<string, number> = {};
    for (const name of ['get', 'cursor'] as const) {
      const ratios: number[] = [];
      // The first round is the warm-up.
      for (let round = 0; round <= ROUNDS; round++) {
        const seconds = round ? 2 : 4;
        const { rate } = await load(shops[0].host.url, small[name], seconds);
        ratios.push((await load(shops[1].host.url, large[name], seconds)).rate / rate);
      }
      results[name] = median(ratios.slice(1));
      report(`${name} at ten times the rows and tenants`, results[name], '×', { atLeast: 0.85 });
    }
    return results;
  } finally {
    for (const { host } of shops) await host.remove();
  }
}

async function fill(shop: Shop, tenants: number): Promise<Record<'get' | 'cursor', Request[]>> {
  await shop.open();
  await runSql(
    shop.url,
    `insert into catalog.product (id, tenant_id, name, price, stock_quantity)
     select uuidv7(), 't' || (n % ${tenants} + 1), 'Product ' || n, 1, 1 from generate_series(1, ${tenants * ROWS_PER_TENANT}) n`,
  );
  await shop.addOrders(tenants);
  const cursor: Request[] = [];
  for (const { headers } of shop.members) {
    const { nextCursor } = await send(
      shop.host.url,
      request(headers, 'GET', '/api/v2/products?pageSize=100'),
    );
    cursor.push(request(headers, 'GET', `/api/v2/products?cursor=${nextCursor}`));
  }
  return {
    cursor,
    get: (await shop.someOrders(shop.members)).map(({ headers, id }) =>
      request(headers, 'GET', `/api/orders/${id}`),
    ),
  };
}
