import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create index "order_live"
    on "orders"."order" ("tenant_id", "id") where not is_deleted
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`drop index "orders"."order_live"`);
}
