import { callbackify } from 'node:util';
import createKnex, { type Knex } from 'knex';
import type pg from 'pg';
import { ALL_TENANTS_SETTING } from '../connection/tenant-query.ts';
import { DatabaseUnavailableError } from '../errors.ts';

/** Knex as it comes: a migration must mean the same after the models have changed. */
export async function withPlainKnex<T>(
  url: string,
  work: (knex: Knex) => Promise<T>,
  onConnect: (client: pg.ClientBase) => Promise<void> = async () => {},
): Promise<T> {
  const knex = createKnex({
    client: 'pg',
    connection: { connectionString: url, connectionTimeoutMillis: 10_000 },
    pool: { min: 0, max: 1, afterCreate: callbackify(onConnect) },
    log: { warn: () => {} },
  });
  try {
    await knex.raw('select 1').catch((error) => {
      throw new DatabaseUnavailableError(error);
    });
    return await work(knex);
  } finally {
    await knex.destroy();
  }
}

/** Without this, a backfill would see no rows under a policy, and pass. */
export async function reachAllTenants(transaction: Knex): Promise<void> {
  await transaction.raw('select set_config(?, ?, true)', [ALL_TENANTS_SETTING, 'on']);
}
