import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('localization').createTable('choice', (table) => {
    table.uuid('id').notNullable();
    table.text('user_id').notNullable();
    table.string('language', 35).notNullable();
  });
  await knex.raw(`
    alter table "localization"."choice" add constraint "choice_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "choice_user_id_key"
    on "localization"."choice" ("user_id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('localization').dropTable('choice');
}
