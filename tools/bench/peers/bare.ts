// The practical limit: Koa and pg, with hand-written SQL, no validation and no audit row.
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import Koa from 'koa';
import pg from 'pg';
import { v7 as uuidv7 } from 'uuid';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const FIELDS = 'id, customer_email as "customerEmail", total, status, version, lines';
const LIVE = 'tenant_id = $1 and not is_deleted';
const rows = async (text: string, ...values: unknown[]) => (await pool.query(text, values)).rows;
const tenants = new Map(
  (await rows('select * from bench.session')).map((row) => [row.token, row.tenant_id]),
);

const app = new Koa().use(async (ctx) => {
  const tenant = tenants.get(ctx.cookies.get('mortise_session'));
  const id = ctx.path.split('/')[3];
  if (ctx.method === 'GET' && id) {
    [ctx.body] = await rows(
      `select ${FIELDS} from orders."order" where ${LIVE} and id = $2`,
      tenant,
      id,
    );
  } else if (ctx.method === 'GET') {
    const items = await rows(
      `select ${FIELDS} from orders."order" where ${LIVE} order by id desc limit 20`,
      tenant,
    );
    const [{ count }] = await rows(
      `select count(*)::int from orders."order" where ${LIVE}`,
      tenant,
    );
    ctx.body = { items, totalCount: count, page: 1, pageSize: 20 };
  } else {
    const { customerEmail, total } = (await json(ctx.req)) as Record<string, string>;
    [ctx.body] = id
      ? await rows(
          `update orders."order" set total = $3, version = version + 1, updated_at = now() where ${LIVE} and id = $2 returning ${FIELDS}`,
          tenant,
          id,
          total,
        )
      : await rows(
          `insert into orders."order" (tenant_id, id, customer_email, total) values ($1, $2, $3, $4) returning ${FIELDS}`,
          tenant,
          uuidv7(),
          customerEmail,
          total,
        );
    ctx.status = id ? 200 : 201;
  }
});
const server = app.listen(0, '127.0.0.1', () =>
  console.log(`Koa is running at http://127.0.0.1:${(server.address() as AddressInfo).port}`),
);
