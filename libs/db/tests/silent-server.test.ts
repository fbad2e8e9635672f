import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Database } from '@mortise/db';
import { expect, onTestFinished, test, vi } from 'vitest';
import { useDatabase } from './support/shop.ts';

const shop = useDatabase();

/** A database behind a relay that can swallow everything, as a dead network does. */
async function behindRelay() {
  const target = new URL(shop.server.url);
  const [relay, sockets] = [{ isSilent: false }, []];
  const server = createServer((near) => {
    const far = connect(Number(target.port), target.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.push(from.on('error', () => {}).on('close', () => to.destroy()));
      from.on('data', (chunk) => relay.isSilent || to.write(chunk));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = Object.assign(new URL(target), {
    hostname: '127.0.0.1',
    port: server.address().port,
  });
  const db = new Database({ url: url.href });
  const ask = async (text = 'select 1') => (await db.run(() => db.query(text))).rowCount;
  const close = async () => {
    await db.close();
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  return { relay, ask, close };
}

test('a statement on a silent server fails, and so do the next, until the server is back; a slow one is left alone', async () => {
  const [silent, slow] = [await behindRelay(), await behindRelay()];
  onTestFinished(() => Promise.all([silent.close(), slow.close()]));
  const slowAnswer = slow.ask('select pg_sleep(8)');
  await silent.ask();
  silent.relay.isSilent = true;
  await expect(silent.ask()).rejects.toMatchObject({ code: 'database_unavailable' });
  await expect(silent.ask()).rejects.toThrow('it does not answer');
  silent.relay.isSilent = false;
  expect(await vi.waitFor(silent.ask, { timeout: 60_000, interval: 200 })).toBe(1);
  expect(await slowAnswer).toBe(1);
});
