import { callbackify } from 'node:util';
import createKnex, { type Knex } from 'knex';
import type pg from 'pg';
import { connectFailure } from '../../driver/connecting/connect-failure.ts';
import { connectionOptions } from '../../driver/connecting/connection-options.ts';
import { Watchdog } from '../../driver/failover/watchdog.ts';
import { socketOf } from '../../driver/pg/internals.ts';
import { DatabaseUnavailableError } from '../../errors/errors.ts';
import { ALL_TENANTS_SETTING } from '../../work/tenant-query.ts';

/** Longer than for requests: a migration may keep the server busy, and is costly to repeat. */
const PROBE_TIMEOUT_MS = 10_000;

/** Knex without mixins: a migration must mean the same after the models have changed. */
export async function withPlainKnex<T>(
  url: string,
  work: (knex: Knex) => Promise<T>,
  onConnect: (client: pg.ClientBase) => Promise<void> = async () => {},
): Promise<T> {
  const options = connectionOptions(url);
  const clients: pg.Client[] = [];
  const destroyAll = () => {
    for (const client of clients) socketOf(client).destroy();
  };
  const watchdog = new Watchdog(url, () => true, destroyAll, PROBE_TIMEOUT_MS);
  const afterCreate = async (client: pg.Client) => {
    clients.push(client);
    socketOf(client).on('data', () => watchdog.recordActivity());
    await onConnect(client);
  };
  const knex = createKnex({
    client: 'pg',
    // As a function, so that Knex hands the options to pg without copying them.
    connection: () => options as Knex.PgConnectionConfig,
    pool: { min: 0, max: 1, afterCreate: callbackify(afterCreate) },
    log: { warn: () => {} },
  });
  try {
    await knex.raw('select 1').catch((error) => {
      throw connectFailure(error);
    });
    return await work(knex);
  } catch (error) {
    if (!watchdog.isSilent) throw error;
    throw new DatabaseUnavailableError(new Error('it does not respond.', { cause: error }));
  } finally {
    await knex.destroy().finally(() => watchdog.stop());
  }
}

/** Without this, a backfill would see no rows under a policy, and still succeed. */
export async function reachAllTenants(transaction: Knex): Promise<void> {
  await transaction.raw('select set_config(?, ?, true)', [ALL_TENANTS_SETTING, 'on']);
}
