import { join } from 'node:path';
import { Database } from '@mortise/db';
import { Migrator } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/host';
import { timed } from '../report.ts';
import { openSession, runSql } from '../session.ts';
import { request, send } from '../shop.ts';
import { ROOT } from '../workspace-copy.ts';

export const SMALL = 10_000;
export const LARGE = 1_000_000;

const BEFORE_THE_LIST = '20261219204027_index_live_rows';
const FIRST_NAMES =
  'anna ben carla david emil fatima greta hugo ines jonas karim lena marta nils olga paul';
const LAST_NAMES =
  'adler brandt costa dubois evans fischer garcia hansen ito jensen kim lopez meyer novak okafor petrov quinn rossi silva tanaka';

/** The rows `from` to `to` of a tenant that has `size` in all, from three years. Old orders are shipped. */
function ordersSql(
  tenant: string,
  size: number,
  from: number,
  to: number,
  firstId: number,
): string {
  const pick = (words: string, salt: number) =>
    `(string_to_array('${words}', ' '))[1 + abs(hashint8(n * ${salt})) % ${words.split(' ').length}]`;
  return `
    insert into orders."order" (id, tenant_id, customer_email, total, status, created_at)
    select (lpad(to_hex(${firstId} + n), 12, '0') || '7000' || left(md5(n::text), 16))::uuid, '${tenant}',
      ${pick(FIRST_NAMES, 3)} || '.' || ${pick(LAST_NAMES, 5)} || '@shop' || abs(hashint8(n)) % ${size / 20} || '.example.com',
      case when n % 5 = 0 then 9.99 else round((power(abs(hashint8(n * 7)) % 1000 / 1000.0, 3) * 1000)::numeric, 2) end,
      case when n % 25 = 0 then 'cancelled' when n > ${size * 0.97} then 'pending' when n > ${size * 0.9} then 'paid' else 'shipped' end,
      '2024-01-01T00:00Z'::timestamptz + n * interval '1095 days' / ${size}
    from generate_series(${from}::bigint, ${to}) as n`;
}

/** The shipped host on a database with the tenant `small`, and if asked with `large` around it. */
export class SkewedShop {
  readonly host: TestHost;
  readonly #serverUrl: string;
  readonly #name: string;
  #headers: Record<string, string> = {};

  constructor(serverUrl: string, name: string) {
    this.#serverUrl = serverUrl;
    this.#name = name;
    this.host = new TestHost(['apps/host/src/main.ts'], {
      DATABASE_URL: this.#url({ username: name, password: name }),
      MORTISE_MULTI_TENANT: 'true',
      MORTISE_ROLE: 'web',
    });
  }

  /** Resolves to the milliseconds that the list's migration took on the filled table. */
  async open({ hasNeighbour }: { hasNeighbour: boolean }): Promise<number> {
    const name = this.#name;
    await runSql(this.#serverUrl, `create role ${name} login password '${name}'`);
    await runSql(this.#serverUrl, `create database ${name} owner ${name}`);
    await this.host.start();
    this.#headers = await openSession(this.host.url);
    for (const slug of ['small', 'large'])
      await send(
        this.host.url,
        request(this.#headers, 'POST', '/api/tenants', { slug, name: slug }),
      );

    const database = new Database({ url: this.#url({ username: name, password: name }) });
    const orders = { module: 'orders', directory: join(ROOT, 'modules/orders/src/migrations') };
    const migrator = new Migrator(database, [orders]);
    await migrator.down('orders', BEFORE_THE_LIST);
    const half = LARGE / 2;
    const small = ordersSql('small', SMALL, 1, SMALL, half);
    const blocks = [
      ordersSql('large', LARGE, 1, half, 0),
      small,
      ordersSql('large', LARGE, half + 1, LARGE, SMALL),
    ];
    for (const block of hasNeighbour ? blocks : [small]) await runSql(this.#url(), block);
    const migrationMs = await timed(() => migrator.up());
    await database.close();
    for (const sql of ['vacuum analyze', 'checkpoint']) await runSql(this.#url(), sql);
    return migrationMs;
  }

  list(tenant: string, query: string): Promise<Record<string, unknown>> {
    const headers = { ...this.#headers, 'X-Tenant': tenant };
    return send(this.host.url, request(headers, 'GET', `/api/orders?${query}`));
  }

  #url(credentials = {}): string {
    return Object.assign(new URL(this.#serverUrl), { pathname: this.#name, ...credentials }).href;
  }
}
