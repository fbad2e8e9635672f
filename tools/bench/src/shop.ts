import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { ADMIN, TestHost } from '@mortise/testing/host';
import type { Request } from './load.ts';
import { openSession, runSql } from './session.ts';

export const ROWS_PER_TENANT = 1000;
const PERMISSIONS = ['orders.view', 'orders.create', 'orders.edit', 'catalog.view'];

export interface Member {
  readonly tenant: string;
  readonly headers: Record<string, string>;
}

/** The shipped host with tenancy on, and in each of 100 tenants a member who is signed in. */
export class Shop {
  readonly host: TestHost;
  readonly members: Member[] = [];
  /** The database's URL for a superuser, who bypasses row-level security. */
  url = '';

  constructor(environment: Record<string, string> = {}) {
    // The web role runs no jobs, since the peers have no worker competing for the CPU either.
    this.host = new TestHost(['apps/host/src/main.ts'], {
      MORTISE_MULTI_TENANT: 'true',
      MORTISE_ROLE: 'web',
      ...environment,
    });
  }

  async open(): Promise<void> {
    await this.host.start();
    const { url: baseUrl, environment } = this.host;
    this.url = (
      await startEmbeddedPostgres(environment.MORTISE_DATA_DIR ?? '')
    ).superuserUrl.replace(/postgres$/, 'mortise');
    const admin = await openSession(baseUrl);
    const call = (method: string, path: string, body: object, tenant = 'default') =>
      send(baseUrl, request({ ...admin, 'X-Tenant': tenant }, method, path, body));
    await call('PUT', '/api/rate-limits/users.signIn', { limit: 1000, seconds: 60 });
    await runSql(
      this.url,
      'create schema bench; create table bench.session (token text primary key, user_id text, tenant_id text, permissions text[])',
    );
    for (let n = 1; n <= 100; n++) {
      const tenant = `t${n}`;
      const credentials = { ...ADMIN, email: `member${n}@example.com` };
      await call('POST', '/api/tenants', { slug: tenant, name: tenant });
      const { id } = await call('POST', '/api/users', { ...credentials, name: tenant }, tenant);
      await call('PUT', `/api/permissions/users/${id}`, { permissions: PERMISSIONS }, tenant);
      const headers = await openSession(baseUrl, credentials);
      const token = /mortise_session=([^;]+)/.exec(headers.Cookie ?? '')?.[1];
      await runSql(this.url, 'insert into bench.session values ($1, $2, $3, $4)', [
        token,
        id,
        tenant,
        PERMISSIONS,
      ]);
      this.members.push({ tenant, headers });
    }
  }

  /** Gives each of the tenants `t1` to `t<tenants>` its orders, mixed as if they had come in over time. */
  async addOrders(tenants: number): Promise<void> {
    await runSql(
      this.url,
      `insert into orders."order" (id, tenant_id, customer_email, total)
       select uuidv7(), 't' || (n % ${tenants} + 1), 'buyer' || n || '@example.com', n % 1000 from generate_series(1, ${tenants * ROWS_PER_TENANT}) n`,
    );
    await this.settle();
  }

  async settle(): Promise<void> {
    for (const sql of ['vacuum analyze', 'checkpoint']) await runSql(this.url, sql);
  }

  /** Ten orders of each of these members. */
  async someOrders(members: readonly Member[]): Promise<(Member & { id: string })[]> {
    const rows = await runSql<{ id: string; tenant: string }>(
      this.url,
      `select id, tenant from unnest($1::text[]) tenant, lateral (select id from orders."order" where tenant_id = tenant order by md5(id::text) limit 10) chosen order by md5(id::text)`,
      [members.map(({ tenant }) => tenant)],
    );
    return rows.map(({ id, tenant }) => ({
      id,
      ...(members.find((member) => member.tenant === tenant) as Member),
    }));
  }
}

export function request(
  headers: Record<string, string>,
  method: string,
  path: string,
  body?: object,
): Request {
  return {
    method,
    path,
    headers: body ? { ...headers, 'Content-Type': 'application/json' } : headers,
    body: body && JSON.stringify(body),
  };
}

export async function send(
  baseUrl: string,
  { path, ...init }: Request,
): Promise<Record<string, unknown>> {
  const response = await fetch(baseUrl + path, init);
  const text = await response.text();
  if (!response.ok)
    throw new Error(`${init.method} ${baseUrl}${path} got ${response.status}: ${text}`);
  return JSON.parse(text || '{}');
}
