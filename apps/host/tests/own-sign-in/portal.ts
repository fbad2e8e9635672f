import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Access, provide, startMortise, UserDirectory } from '@mortise/core';
import express from 'express';

// An Express app with its own accounts, sessions and sign-in page. Its ids are integers.

export const SCHEMA = `
  create schema portal;
  create table portal.people (
    id serial primary key, name text not null, email text,
    is_admin boolean not null default false, status text not null default 'active')`;

const COLUMNS = 'id, name, email, is_admin as "isAdmin", status';

export function directoryOf(db) {
  return {
    find: async (id) =>
      (await db.query(`select ${COLUMNS} from portal.people where id::text = $1`, [id])).rows[0],
    async page({ page, pageSize, search = '' }, ids) {
      const { rows } = await db.query(
        `select ${COLUMNS} from portal.people
         where ($1::text[] is null or id::text = any($1))
           and strpos(lower(concat(name, ' ', email)), lower($2)) > 0
         order by name, id`,
        [ids, search],
      );
      const items = rows.slice((page - 1) * pageSize, page * pageSize);
      return { items, totalCount: rows.length, page, pageSize };
    },
  };
}

/** With `isMinimal`, the app tells Mortise nothing about its sessions, and cannot end one. */
export async function startPortal(db, { isMinimal = false, environment, ...options }) {
  const sessions = new Map();
  const app = express();
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;

  const endCurrentSession = (request, response) => {
    sessions.delete(request.session?.sessionId);
    response.clearCookie('sid');
  };
  const directory = { ...directoryOf(db), ...(!isMinimal && { endCurrentSession }) };
  const mortise = await startMortise({
    directory: import.meta.dirname,
    environment: { ...environment, MORTISE_PUBLIC_URL: url },
    signInPath: '/login',
    identify: ({ session }) => session && (isMinimal ? { user: session.user } : session),
    provides: [provide(UserDirectory, {}, () => directory)],
    ...options,
  });

  app.use((request, _response, next) => {
    const [, sid = ''] = /\bsid=([^;]+)/.exec(request.get('cookie') ?? '') ?? [];
    request.session = sessions.get(decodeURIComponent(sid));
    next();
  });
  // Many apps parse forms before Mortise sees them, which the token endpoint has to cope with.
  if (isMinimal) app.use(express.urlencoded());
  app.use(mortise.handler);
  app.get('/login', (_request, response) =>
    response.send('<form method="post"><input name="id"><button>Enter</button></form>'),
  );
  app.post('/login', express.urlencoded(), async (request, response) => {
    const sessionId = `s:${randomUUID()}`;
    const user = await directory.find(request.body.id);
    sessions.set(sessionId, { user, sessionId, signedInAt: new Date() });
    response.cookie('sid', sessionId, { httpOnly: true, path: request.body.path ?? '/' });
    response.redirect(request.query.returnTo ?? '/me');
  });
  app.get('/me', async (request, response) => {
    if (!request.session) return response.sendStatus(401);
    const tenant = await mortise.runFor(request, () => mortise.get(Access).tenant?.id);
    return response.json({ tenant });
  });

  const stop = async () => {
    server.close().closeAllConnections();
    await mortise.stop();
  };
  return { url, mortise, sessions, stop };
}
