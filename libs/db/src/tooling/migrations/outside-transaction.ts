import type { Knex } from 'knex';
import type pg from 'pg';
import { isDirect } from '../../driver/pg/internals.ts';
import { ALL_TENANTS_SETTING } from '../../work/tenant-query.ts';
import { withPlainKnex } from './plain-connection.ts';

const BUILDS_AN_INDEX = /^\s*((create|drop)\s+(unique\s+)?index|reindex|vacuum|analyze)\b/i;
const INVALID_INDEXES = `
  select indexrelid::regclass::text as name
  from pg_index join pg_class on pg_class.oid = indexrelid join pg_namespace on pg_namespace.oid = relnamespace
  where nspname = ? and relkind = 'i' and not indisvalid`;

/** Runs a migration on a connection of its own, on which each statement commits by itself. */
export function runOutsideTransaction(
  url: string,
  schema: string,
  migrate: (knex: Knex) => Promise<void>,
): Promise<void> {
  let seesAllTenants = false;
  const reachAllTenants = async (client: pg.ClientBase) => {
    // Behind a pooler, a session's setting would stay with a connection that others then get.
    seesAllTenants = await isDirect(client);
    if (seesAllTenants) await client.query(`set ${ALL_TENANTS_SETTING} = 'on'`);
  };
  const refuseUnlessIndex = ({ sql }: { sql: string }) => {
    if (seesAllTenants || BUILDS_AN_INDEX.test(sql)) return;
    throw new Error(
      'behind a pooler, it can only build and drop indexes. Run "mortise migrate" with a DATABASE_URL that goes straight to PostgreSQL',
    );
  };
  const work = async (knex: Knex) => {
    await dropInvalidIndexes(knex, schema);
    try {
      await migrate(knex.on('query', refuseUnlessIndex));
    } catch (error) {
      await dropInvalidIndexes(knex.off('query', refuseUnlessIndex), schema).catch(() => {});
      throw error;
    }
  };
  return withPlainKnex(url, work, reachAllTenants);
}

/** A failed or interrupted build leaves its index behind, which is unusable and blocks the next build. */
async function dropInvalidIndexes(knex: Knex, schema: string): Promise<void> {
  for (const { name } of (await knex.raw(INVALID_INDEXES, [schema])).rows) {
    await knex.raw(`drop index concurrently if exists ${name}`);
  }
}
