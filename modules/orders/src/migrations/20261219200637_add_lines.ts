import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('orders').alterTable('order', (table) => {
    table.jsonb('lines').notNullable().defaultTo(knex.raw("'[]'"));
  });
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('orders').alterTable('order', (table) => {
    table.dropColumn('lines');
  });
}
