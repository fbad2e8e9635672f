import express from 'express';
import jwt from 'jsonwebtoken';

// An app from before Mortise: its own sign-in, tables and routes. No stage changes this file.

export const SCHEMA = `
  create table staff (id serial primary key, name text not null, role text not null);
  create table customers (id serial primary key, name text not null);
  create table refunds (id serial primary key, customer_id integer not null references customers);
  insert into staff (name, role) values ('manager', 'manager'), ('clerk', 'clerk')`;

const KEY = 'a key that serves only this fixture';

export const isBarred = (name) => name === 'Barred';

export async function recordRefund(db, customerId) {
  return (
    await db.query('insert into refunds (customer_id) values ($1) returning id', [customerId])
  ).rows[0];
}

/** `extend` adds middleware once the user is known, before the routes. */
export function createShop(db, extend = (_app) => {}) {
  const app = express();
  app.use(express.json(), express.urlencoded());
  app.use((request, _response, next) => {
    const token =
      /^Bearer (.+)/.exec(request.get('authorization') ?? '')?.[1] ??
      /\bjwt=([^;]+)/.exec(request.get('cookie') ?? '')?.[1];
    jwt.verify(token, KEY, (_error, user) => {
      request.user = user;
      next();
    });
  });
  extend(app);

  app.get('/', (_request, response) =>
    response.send('<h1>The shop</h1><script>document.title = "Inline"</script>'),
  );
  app.get('/favicon.ico', (_request, response) => response.sendStatus(204));
  app.get('/admin/legacy', (_request, response) => response.send('An old page'));
  app.get('/login', (_request, response) =>
    response.send(
      '<form method="post"><label>Name <input name="name"></label><button>Enter</button></form>',
    ),
  );
  app.post('/login', async (request, response) => {
    const [user] = (await db.query('select * from staff where name = $1', [request.body.name]))
      .rows;
    if (!user) return response.sendStatus(401);
    const token = jwt.sign(user, KEY);
    response.cookie('jwt', token, { httpOnly: true });
    return /^\/\w/.test(request.query.returnTo)
      ? response.redirect(request.query.returnTo)
      : response.json({ token });
  });

  app.use('/api', (request, response, next) => (request.user ? next() : response.sendStatus(401)));
  app.get('/api/customers/:id', async (request, response) => {
    const [customer] = (
      await db.query('select * from customers where id::text = $1', [request.params.id])
    ).rows;
    return customer ? response.json(customer) : response.sendStatus(404);
  });
  app.post('/api/customers', async ({ body }, response) => {
    if (isBarred(body.name)) return response.sendStatus(409);
    return response
      .status(201)
      .json(
        (await db.query('insert into customers (name) values ($1) returning *', [body.name]))
          .rows[0],
      );
  });
  app.post('/api/refunds', async ({ user, body }, response) =>
    user.role === 'manager'
      ? response.status(201).json(await recordRefund(db, body.customerId))
      : response.sendStatus(403),
  );
  return app;
}
