import { currentKnex } from '@mortise/db';
import type { Server } from './page-contract.ts';

export const HEARTBEAT_SECONDS = 15;
const IS_RUNNING = `not has_stopped and seen_at > now() - interval '${3 * HEARTBEAT_SECONDS} seconds'`;

/** Says that a host is running. What it offers is written only if it is not listed yet. */
export async function recordHeartbeat(id: string, server: Server): Promise<void> {
  const knex = currentKnex();
  const { rowCount } = await knex.raw('update mortise.host set seen_at = now() where id = ?', [id]);
  if (rowCount > 0) return;
  await knex.raw('insert into mortise.host (id, server) values (?, ?)', [
    id,
    JSON.stringify(server),
  ]);
  await knex.raw(`delete from mortise.host where seen_at < now() - interval '10 minutes'`);
}

export async function recordStop(id: string): Promise<void> {
  await currentKnex().raw(
    'update mortise.host set has_stopped = true, seen_at = now() where id = ?',
    [id],
  );
}

/** What the running hosts offer, the newest first. While none runs, it is the last that did. */
export async function runningServers(): Promise<Server[]> {
  const { rows } = await currentKnex().raw(`
    select server from mortise.host
    where ${IS_RUNNING} or (
      not exists (select from mortise.host where ${IS_RUNNING})
      and seen_at = (select max(seen_at) from mortise.host)
    )
    order by started_at desc`);
  return rows.map(({ server }: { server: Server }) => server);
}
