import { addWordIndex, dropWordIndex, type Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await addWordIndex(knex, 'users.user', ['email', 'name']);
  await knex.raw(`
    create index "user_name_list"
    on "users"."user" ("name" collate "und-x-icu", "id")
  `);
  await knex.raw(`
    create index "user_email_list"
    on "users"."user" ("email" collate "und-x-icu", "id")
  `);
  await knex.raw(`
    create index "user_status_list"
    on "users"."user" ("status", "id")
  `);
  await knex.raw(`
    create index "user_created_at_list"
    on "users"."user" ("created_at", "id")
  `);
  await knex.raw(`
    create index "user_is_admin_list"
    on "users"."user" ("is_admin", "id")
  `);
  await knex.raw(`
    create index "user_email_confirmed_list"
    on "users"."user" ("email_confirmed", "id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await dropWordIndex(knex, 'users.user');
  await knex.raw(`drop index "users"."user_name_list"`);
  await knex.raw(`drop index "users"."user_email_list"`);
  await knex.raw(`drop index "users"."user_status_list"`);
  await knex.raw(`drop index "users"."user_created_at_list"`);
  await knex.raw(`drop index "users"."user_is_admin_list"`);
  await knex.raw(`drop index "users"."user_email_confirmed_list"`);
}
