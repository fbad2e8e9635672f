import type { Knex } from '@mortise/db';

export const config = { transaction: false };

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create index concurrently if not exists "entry_list"
    on "audit_logs"."entry" ("tenant_id", "id" nulls first)
  `);
  await knex.raw(`
    create index concurrently if not exists "entry_at_list"
    on "audit_logs"."entry" ("tenant_id", "at", "id" nulls first)
  `);
  await knex.raw(`
    create index concurrently if not exists "entry_kind_list"
    on "audit_logs"."entry" ("tenant_id", "kind", "id" nulls first)
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`drop index concurrently if exists "audit_logs"."entry_list"`);
  await knex.raw(`drop index concurrently if exists "audit_logs"."entry_at_list"`);
  await knex.raw(`drop index concurrently if exists "audit_logs"."entry_kind_list"`);
}
