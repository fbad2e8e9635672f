import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('catalog').createTable('product', (table) => {
    table.uuid('id').notNullable();
    table.string('name', 200).notNullable();
    table.decimal('price', 10, 2).notNullable();
    table.integer('stock_quantity').notNullable().defaultTo(knex.raw('0'));
    table.boolean('active').notNullable().defaultTo(knex.raw('true'));
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
    table.integer('version').notNullable().defaultTo(knex.raw('1'));
  });
  await knex.raw(`
    alter table "catalog"."product" add constraint "product_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "catalog"."product" add constraint "product_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "product_name_key"
    on "catalog"."product" ("tenant_id", "name")
  `);
  await knex.raw(
    `alter table "catalog"."product" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "catalog"."product" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('catalog').dropTable('product');
}
