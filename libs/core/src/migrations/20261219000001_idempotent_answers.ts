import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('mortise').createTable('idempotent_answer', (table) => {
    table.text('key').primary();
    table.text('fingerprint').notNullable();
    table.text('sealed').notNullable();
    table.timestamp('created_at').notNullable().defaultTo(knex.fn.now()).index();
  });
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('mortise').dropTable('idempotent_answer');
}
