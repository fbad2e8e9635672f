import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create index "file_live"
    on "file_storage"."file" ("tenant_id", "id") where not is_deleted
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`drop index "file_storage"."file_live"`);
}
