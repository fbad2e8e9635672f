import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('lists').createTable('bulk_run', (table) => {
    table.uuid('id').notNullable();
    table.text('list').notNullable();
    table.text('action').notNullable();
    table.text('user_id').notNullable();
    table.text('state').notNullable();
    table.jsonb('pending').notNullable();
    table.jsonb('selection').notNullable();
    table.text('cursor');
    table.integer('total_count').notNullable();
    table.integer('done_count').notNullable();
    table.integer('skipped_count').notNullable();
    table.jsonb('skipped').notNullable();
    table.timestamp('started_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('lists').createTable('saved_view', (table) => {
    table.uuid('id').notNullable();
    table.text('list').notNullable();
    table.text('user_id');
    table.string('name', 100).notNullable();
    table.text('query_string').notNullable();
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "lists"."bulk_run" add constraint "bulk_run_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "lists"."bulk_run" add constraint "bulk_run_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    alter table "lists"."bulk_run" add constraint "bulk_run_state_check"
    check ("state" in ('running', 'done', 'cancelled', 'failed'))
  `);
  await knex.raw(
    `alter table "lists"."bulk_run" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy "tenant_isolation" on "lists"."bulk_run" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "lists"."saved_view" add constraint "saved_view_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "lists"."saved_view" add constraint "saved_view_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "saved_view_list_idx"
    on "lists"."saved_view" ("tenant_id", "list")
  `);
  await knex.raw(
    `alter table "lists"."saved_view" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy "tenant_isolation" on "lists"."saved_view" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('lists').dropTable('bulk_run');
  await knex.schema.withSchema('lists').dropTable('saved_view');
}
