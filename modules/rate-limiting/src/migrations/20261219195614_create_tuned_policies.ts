import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('rate_limiting').createTable('tuned_policy', (table) => {
    table.uuid('id').notNullable();
    table.text('key').notNullable();
    table.integer('limit').notNullable();
    table.integer('seconds').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.raw(`
    alter table "rate_limiting"."tuned_policy" add constraint "tuned_policy_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "tuned_policy_key_key"
    on "rate_limiting"."tuned_policy" ("key")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('rate_limiting').dropTable('tuned_policy');
}
