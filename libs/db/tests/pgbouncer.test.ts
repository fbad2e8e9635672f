import { currentKnex, Database, unitOfWork, withTenant } from '@mortise/db';
import { behindPgBouncer, hasPgBouncer } from '@mortise/testing/pgbouncer';
import { expect, test } from 'vitest';
import { Order, useDatabase } from './support/shop.ts';

const shop = useDatabase();

test.runIf(hasPgBouncer())(
  'raw SQL stays in its tenant behind PgBouncer in transaction mode',
  async () => {
    const db = new Database({ url: await behindPgBouncer(shop.server.url, 2), poolSize: 10 });
    const tenants = Array.from({ length: 10 }, (_, n) => `tenant ${n}`);
    const work = (tenant) => async () => {
      for (let round = 1; round <= 15; round++) {
        await unitOfWork(() => Order.query().insert({ note: tenant }));
        const { rows } = await currentKnex().raw('select note from shop.order');
        expect(rows).toEqual(Array(round).fill({ note: tenant }));
      }
    };
    await Promise.all(
      tenants.map((tenant) => db.run(() => withTenant(tenant, work(tenant)))),
    ).finally(() => db.close());
  },
);

test.runIf(hasPgBouncer())(
  'a slow statement is left alone, though the server does not know its process id',
  async () => {
    const db = new Database({ url: await behindPgBouncer(shop.server.url, 2) });
    const sleeping = db.run(() => db.query('select pg_sleep(7)')).finally(() => db.close());
    expect((await sleeping).rowCount).toBe(1);
  },
);
