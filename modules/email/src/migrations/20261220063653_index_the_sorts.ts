import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create index "message_list"
    on "email"."message" ("tenant_id", "id" nulls first)
  `);
  await knex.raw(`
    create index "message_to_list"
    on "email"."message" ("tenant_id", "to" collate "und-x-icu", "id" nulls first)
  `);
  await knex.raw(`
    create index "message_status_list"
    on "email"."message" ("tenant_id", "status", "id" nulls first)
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`drop index "email"."message_list"`);
  await knex.raw(`drop index "email"."message_to_list"`);
  await knex.raw(`drop index "email"."message_status_list"`);
}
