import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('orders').createTable('order', (table) => {
    table.uuid('id').notNullable();
    table.string('customer_email', 200).notNullable();
    table.decimal('total', 10, 2).notNullable();
    table.text('status').notNullable().defaultTo(knex.raw("'pending'"));
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.boolean('is_deleted').notNullable().defaultTo(knex.raw('false'));
    table.timestamp('deleted_at', { precision: 3 });
    table.text('deleted_by');
    table.text('tenant_id').notNullable();
    table.integer('version').notNullable().defaultTo(knex.raw('1'));
  });
  await knex.raw(`
    alter table "orders"."order" add constraint "order_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "orders"."order" add constraint "order_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    alter table "orders"."order" add constraint "order_status_check"
    check ("status" in ('pending', 'paid', 'shipped', 'cancelled'))
  `);
  await knex.raw(`
    create index "order_customer_email_idx"
    on "orders"."order" ("tenant_id", "customer_email")
  `);
  await knex.raw(
    `alter table "orders"."order" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "orders"."order" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('orders').dropTable('order');
}
