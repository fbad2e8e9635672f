import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`drop index "file_storage"."file_live"`);
  await knex.raw(`
    create index "file_list"
    on "file_storage"."file" ("tenant_id", "id" nulls first) where not is_deleted
  `);
  await knex.raw(`
    create index "file_bin"
    on "file_storage"."file" ("tenant_id", "id" nulls first) where is_deleted
  `);
  await knex.raw(`
    create index "file_name_list"
    on "file_storage"."file" ("tenant_id", "name" collate "und-x-icu", "id" nulls first) where not is_deleted
  `);
  await knex.raw(`
    create index "file_size_list"
    on "file_storage"."file" ("tenant_id", "size", "id" nulls first) where not is_deleted
  `);
  await knex.raw(`
    create index "file_created_at_list"
    on "file_storage"."file" ("tenant_id", "created_at", "id" nulls first) where not is_deleted
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`drop index "file_storage"."file_list"`);
  await knex.raw(`drop index "file_storage"."file_bin"`);
  await knex.raw(`drop index "file_storage"."file_name_list"`);
  await knex.raw(`drop index "file_storage"."file_size_list"`);
  await knex.raw(`drop index "file_storage"."file_created_at_list"`);
  await knex.raw(`
    create index "file_live"
    on "file_storage"."file" USING btree (tenant_id, id) WHERE (NOT is_deleted)
  `);
}
