import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('email').createTable('message', (table) => {
    table.uuid('id').notNullable();
    table.string('to', 254).notNullable();
    table.text('subject').notNullable();
    table.text('html');
    table.text('text');
    table.text('template').notNullable();
    table.boolean('is_secret').notNullable();
    table.text('status').notNullable();
    table.text('error');
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('email').createTable('override', (table) => {
    table.uuid('id').notNullable();
    table.text('name').notNullable();
    table.string('language', 35).notNullable();
    table.text('subject').notNullable();
    table.text('body').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "email"."message" add constraint "message_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "email"."message" add constraint "message_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    alter table "email"."message" add constraint "message_status_check"
    check ("status" in ('queued', 'sent', 'kept', 'failed'))
  `);
  await knex.raw(
    `alter table "email"."message" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "email"."message" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "email"."override" add constraint "override_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "email"."override" add constraint "override_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "override_name_language_key"
    on "email"."override" ("tenant_id", "name", "language")
  `);
  await knex.raw(
    `alter table "email"."override" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "email"."override" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('email').dropTable('message');
  await knex.schema.withSchema('email').dropTable('override');
}
