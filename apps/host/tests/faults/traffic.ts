import { setTimeout as sleep } from 'node:timers/promises';
import { ADMIN } from '@mortise/testing/host';
import { expect, vi } from 'vitest';

const TENANTS = Array.from({ length: 12 }, (_, n) => `t${n}`);

/** Each tenant creates, changes and lists orders on the hosts in turn, and records the responses. */
export async function startTraffic(hosts, { pauseMs = 600 } = {}) {
  const session = {};
  const call = (host, tenant, method, path, body) =>
    fetch(host.url + path, {
      method,
      headers: {
        ...session,
        ...(!(body instanceof FormData) && { 'content-type': 'application/json' }),
        'x-tenant': tenant,
      },
      body: body instanceof FormData ? body : body && JSON.stringify(body),
      signal: AbortSignal.timeout(60_000),
    });
  const cookies = (
    await call(hosts[0], 'default', 'POST', '/api/auth/login', ADMIN)
  ).headers.getSetCookie();
  session.cookie = cookies.map((cookie) => cookie.split(';')[0]).join('; ');
  session['x-xsrf-token'] = /XSRF-TOKEN=([^;]+)/.exec(session.cookie)[1];
  for (const slug of TENANTS)
    await call(hosts[0], 'default', 'POST', '/api/tenants', { slug, name: slug });

  const traffic = {
    created: [],
    changed: [],
    unexpected: [],
    successes: new Map(),
    isRunning: true,
  };
  async function send(host, tenant, ...request) {
    const response = await call(host, tenant, ...request).catch(() => undefined);
    const body = await response?.json().catch(() => undefined);
    if (!body || response.status === 503) return undefined;
    if (!response.ok) {
      traffic.unexpected.push({ request, body });
      return undefined;
    }
    traffic.successes.set(host, (traffic.successes.get(host) ?? 0) + 1);
    traffic.unexpected.push(
      ...(body.items ?? [body]).filter(
        ({ customerEmail }) => customerEmail !== `${tenant}@example.com`,
      ),
    );
    return body;
  }
  const workers = TENANTS.map(async (tenant, offset) => {
    for (let turn = offset; traffic.isRunning; turn++) {
      const host = hosts[turn % hosts.length];
      const other = hosts[(turn + 1) % hosts.length];
      const order = await send(host, tenant, 'POST', '/api/orders', {
        customerEmail: `${tenant}@example.com`,
        total: '1',
      });
      if (order) traffic.created.push(order.id);
      if (order && (await send(other, tenant, 'PATCH', `/api/orders/${order.id}`, { total: '2' })))
        traffic.changed.push(order.id);
      await send(host, tenant, 'GET', '/api/orders');
      await sleep(pauseMs);
    }
  });

  return Object.assign(traffic, {
    call,
    statusOn: async (host) => (await call(host, 't0', 'GET', '/api/orders')).status,
    /** Resolves once each of these hosts has handled ten more requests successfully. */
    async waitForSuccesses(through = hosts) {
      traffic.successes.clear();
      await vi.waitUntil(() => through.every((host) => traffic.successes.get(host) >= 10), 60_000);
    },
    async stop() {
      traffic.isRunning = false;
      await Promise.all(workers);
    },
  });
}

/** Every acknowledged write is there, and every order has its audit rows and exactly one mail. */
export async function expectNothingLost({ sql }, { created, changed, unexpected }) {
  expect(unexpected).toEqual([]);
  expect(changed.length).toBeGreaterThan(0);
  const totals = new Map(
    (await sql('select id, total from orders."order"')).map(({ id, total }) => [id, total]),
  );
  expect(created.filter((id) => !totals.has(id))).toEqual([]);
  expect(changed.filter((id) => totals.get(id) !== '2.00')).toEqual([]);
  expect(
    await sql(
      `select id from orders."order" o where version <> (select count(*) from audit_logs.entry where entity_id = o.id::text and tenant_id = o.tenant_id)`,
    ),
  ).toEqual([]);
  const withoutOneMail = `select id from orders."order" o where 1 <> (select count(*) from email.message m where tenant_id = o.tenant_id and m.html like '%' || o.id || '%')`;
  await vi.waitFor(async () => expect(await sql(withoutOneMail)).toEqual([]), {
    timeout: 150_000,
    interval: 1000,
  });
}
