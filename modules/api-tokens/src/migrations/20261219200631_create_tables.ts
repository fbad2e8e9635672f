import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('api_tokens').createTable('token', (table) => {
    table.uuid('id').notNullable();
    table.string('name', 100).notNullable();
    table.text('user_id').notNullable();
    table.text('token_hash').notNullable();
    table.jsonb('permissions').notNullable();
    table.timestamp('expires_at', { precision: 3 }).notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "api_tokens"."token" add constraint "token_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "api_tokens"."token" add constraint "token_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "token_user_id_idx"
    on "api_tokens"."token" ("tenant_id", "user_id")
  `);
  await knex.raw(
    `alter table "api_tokens"."token" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "api_tokens"."token" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('api_tokens').dropTable('token');
}
