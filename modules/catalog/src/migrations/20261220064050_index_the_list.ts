import { addWordIndex, dropWordIndex, type Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    alter table "catalog"."product" add column "price~key" double precision
    generated always as ("price"::double precision) stored;
    analyze "catalog"."product" ("price~key")
  `);
  await addWordIndex(knex, 'catalog.product', ['name']);
  await knex.raw(`
    create index "product_list"
    on "catalog"."product" ("tenant_id", "id" nulls first)
  `);
  await knex.raw(`
    create index "product_name_list"
    on "catalog"."product" ("tenant_id", "name" collate "und-x-icu", "id" nulls first)
  `);
  await knex.raw(`
    create index "product_active_list"
    on "catalog"."product" ("tenant_id", "active", "id" nulls first)
  `);
  await knex.raw(`
    create index "product_stock_quantity_list"
    on "catalog"."product" ("tenant_id", "stock_quantity", "id" nulls first)
  `);
  await knex.raw(`
    create index "product_price_list"
    on "catalog"."product" ("tenant_id", "price~key", "id" nulls first)
  `);
}

export async function down(knex: Knex): Promise<void> {
  await dropWordIndex(knex, 'catalog.product');
  await knex.raw(`drop index "catalog"."product_list"`);
  await knex.raw(`drop index "catalog"."product_name_list"`);
  await knex.raw(`drop index "catalog"."product_active_list"`);
  await knex.raw(`drop index "catalog"."product_stock_quantity_list"`);
  await knex.raw(`drop index "catalog"."product_price_list"`);
  await knex.raw(`alter table "catalog"."product" drop column "price~key"`);
}
