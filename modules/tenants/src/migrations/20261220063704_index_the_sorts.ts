import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create index "tenant_name_list"
    on "tenants"."tenant" ("name" collate "und-x-icu", "id")
  `);
  await knex.raw(`
    create index "tenant_slug_list"
    on "tenants"."tenant" ("slug" collate "und-x-icu", "id")
  `);
  await knex.raw(`
    create index "tenant_active_list"
    on "tenants"."tenant" ("active", "id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`drop index "tenants"."tenant_name_list"`);
  await knex.raw(`drop index "tenants"."tenant_slug_list"`);
  await knex.raw(`drop index "tenants"."tenant_active_list"`);
}
