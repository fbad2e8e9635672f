import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';

const POLL_MS = 50;
const TRY_LOCK = `select pg_try_advisory_xact_lock(hashtext('mortise.migration')) as locked,
  set_config('idle_in_transaction_session_timeout', '0', true)`;

/**
 * Runs `work` in a transaction that holds the lock of all migrations. It lasts for the transaction,
 * which PgBouncer keeps on one connection.
 *
 * A concurrent index build waits for every older snapshot, and a host that waited for this lock
 * inside a statement would have one. So it polls instead.
 */
export async function withMigrationLock<T>(
  knex: Knex,
  work: (trx: Knex) => Promise<T>,
): Promise<T> {
  for (;;) {
    const outcome = await knex.transaction(
      async (trx) =>
        (await trx.raw(TRY_LOCK)).rows[0].locked ? { value: await work(trx) } : undefined,
      { isolationLevel: 'read committed' },
    );
    if (outcome) return outcome.value;
    await sleep(POLL_MS);
  }
}
