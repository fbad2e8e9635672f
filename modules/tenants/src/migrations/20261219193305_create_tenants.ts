import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('tenants').createTable('hostname', (table) => {
    table.uuid('id').notNullable();
    table.string('hostname', 253).notNullable();
    table.string('slug', 63).notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.schema.withSchema('tenants').createTable('membership', (table) => {
    table.uuid('id').notNullable();
    table.text('user_id').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('tenants').createTable('tenant', (table) => {
    table.uuid('id').notNullable();
    table.string('slug', 63).notNullable();
    table.string('name', 100).notNullable();
    table.boolean('active').notNullable().defaultTo(knex.raw('true'));
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.raw(`
    alter table "tenants"."hostname" add constraint "hostname_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "hostname_hostname_key"
    on "tenants"."hostname" ("hostname")
  `);
  await knex.raw(`
    create index "hostname_slug_idx"
    on "tenants"."hostname" ("slug")
  `);
  await knex.raw(`
    alter table "tenants"."membership" add constraint "membership_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "tenants"."membership" add constraint "membership_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "membership_user_id_key"
    on "tenants"."membership" ("tenant_id", "user_id")
  `);
  await knex.raw(
    `alter table "tenants"."membership" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "tenants"."membership" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "tenants"."tenant" add constraint "tenant_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "tenant_slug_key"
    on "tenants"."tenant" ("slug")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('tenants').dropTable('hostname');
  await knex.schema.withSchema('tenants').dropTable('membership');
  await knex.schema.withSchema('tenants').dropTable('tenant');
}
