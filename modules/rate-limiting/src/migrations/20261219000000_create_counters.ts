import type { Knex } from '@mortise/db';

// rate-limiter-flexible fixes these columns, so the table has no model.
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create table rate_limiting.custom_counter (
      key varchar(255) primary key,
      points integer not null default 0,
      expire bigint
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw('drop table rate_limiting.custom_counter');
}
