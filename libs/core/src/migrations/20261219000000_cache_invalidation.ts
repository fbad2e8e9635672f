import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create table mortise.cache_invalidation (
      id bigint generated always as identity primary key,
      transaction_id xid8 not null default pg_current_xact_id(),
      cache text not null,
      key text,
      created_at timestamptz not null default clock_timestamp()
    );
    create index on mortise.cache_invalidation (transaction_id)
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw('drop table mortise.cache_invalidation');
}
