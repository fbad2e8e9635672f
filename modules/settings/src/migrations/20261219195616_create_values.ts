import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('settings').createTable('stored_value', (table) => {
    table.uuid('id').notNullable();
    table.text('key').notNullable();
    table.text('user_id').notNullable();
    table.jsonb('value');
    table.text('sealed');
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "settings"."stored_value" add constraint "stored_value_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "settings"."stored_value" add constraint "stored_value_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "stored_value_user_id_key_key"
    on "settings"."stored_value" ("tenant_id", "user_id", "key")
  `);
  await knex.raw(
    `alter table "settings"."stored_value" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "settings"."stored_value" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('settings').dropTable('stored_value');
}
