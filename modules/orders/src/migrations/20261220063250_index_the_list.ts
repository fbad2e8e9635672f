import { addWordIndex, dropWordIndex, type Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`drop index "orders"."order_live"`);
  await knex.raw(`
    alter table "orders"."order" add column "total~key" double precision
    generated always as ("total"::double precision) stored;
    analyze "orders"."order" ("total~key")
  `);
  await addWordIndex(knex, 'orders.order', ['customer_email']);
  await knex.raw(`
    create index "order_list"
    on "orders"."order" ("tenant_id", "id" nulls first) where not is_deleted
  `);
  await knex.raw(`
    create index "order_bin"
    on "orders"."order" ("tenant_id", "id" nulls first) where is_deleted
  `);
  await knex.raw(`
    create index "order_customer_email_list"
    on "orders"."order" ("tenant_id", "customer_email" collate "und-x-icu", "id" nulls first) where not is_deleted
  `);
  await knex.raw(`
    create index "order_status_list"
    on "orders"."order" ("tenant_id", "status", "id" nulls first) where not is_deleted
  `);
  await knex.raw(`
    create index "order_total_list"
    on "orders"."order" ("tenant_id", "total~key", "id" nulls first) where not is_deleted
  `);
  await knex.raw(`
    create index "order_created_at_list"
    on "orders"."order" ("tenant_id", "created_at", "id" nulls first) where not is_deleted
  `);
}

export async function down(knex: Knex): Promise<void> {
  await dropWordIndex(knex, 'orders.order');
  await knex.raw(`drop index "orders"."order_list"`);
  await knex.raw(`drop index "orders"."order_bin"`);
  await knex.raw(`drop index "orders"."order_customer_email_list"`);
  await knex.raw(`drop index "orders"."order_status_list"`);
  await knex.raw(`drop index "orders"."order_total_list"`);
  await knex.raw(`drop index "orders"."order_created_at_list"`);
  await knex.raw(`alter table "orders"."order" drop column "total~key"`);
  await knex.raw(`
    create index "order_live"
    on "orders"."order" USING btree (tenant_id, id) WHERE (NOT is_deleted)
  `);
}
