import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('users').alterTable('link', (table) => {
    table.text('inviting_user_id');
  });
  await knex.schema.withSchema('users').alterTable('user', (table) => {
    table.boolean('email_in_doubt').notNullable().defaultTo(knex.raw('false'));
  });
  await knex.raw(`
    create index "link_inviting_user_id_idx"
    on "users"."link" ("inviting_user_id")
  `);
  // An unconfirmed account that no signed-in user made came from an invitation that was passed on.
  await knex.raw(`
    update "users"."user" set email_in_doubt = true
    where not email_confirmed and not is_admin and created_by is null
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`drop index "users"."link_inviting_user_id_idx"`);
  await knex.schema.withSchema('users').alterTable('link', (table) => {
    table.dropColumn('inviting_user_id');
  });
  await knex.schema.withSchema('users').alterTable('user', (table) => {
    table.dropColumn('email_in_doubt');
  });
}
