import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('mortise').createTable('seeder_run', (table) => {
    // Empty for a seeder of the whole database.
    table.text('tenant').notNullable();
    table.text('module').notNullable();
    table.text('name').notNullable();
    table.timestamp('ran_at').notNullable().defaultTo(knex.fn.now());
    table.primary(['tenant', 'module', 'name']);
  });
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('mortise').dropTable('seeder_run');
}
