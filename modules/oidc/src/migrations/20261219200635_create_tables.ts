import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('oidc').createTable('artifact', (table) => {
    table.uuid('id').notNullable();
    table.text('kind').notNullable();
    table.text('id_hash').notNullable();
    table.jsonb('payload').notNullable();
    table.text('grant_id');
    table.text('uid');
    table.timestamp('consumed_at', { precision: 3 });
    table.timestamp('expires_at', { precision: 3 });
  });
  await knex.schema.withSchema('oidc').createTable('client', (table) => {
    table.uuid('id').notNullable();
    table.string('name', 100).notNullable();
    table.text('secret_hash');
    table.jsonb('redirect_uris').notNullable();
    table.jsonb('logout_uris').notNullable();
    table.jsonb('permissions').notNullable();
    table.boolean('acts_alone').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('oidc').createTable('signing_key', (table) => {
    table.uuid('id').notNullable();
    table.text('sealed').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.raw(`
    alter table "oidc"."artifact" add constraint "artifact_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "artifact_kind_id_hash_key"
    on "oidc"."artifact" ("kind", "id_hash")
  `);
  await knex.raw(`
    create index "artifact_grant_id_idx"
    on "oidc"."artifact" ("grant_id")
  `);
  await knex.raw(`
    create index "artifact_uid_idx"
    on "oidc"."artifact" ("uid")
  `);
  await knex.raw(`
    create index "artifact_expires_at_idx"
    on "oidc"."artifact" ("expires_at")
  `);
  await knex.raw(`
    alter table "oidc"."client" add constraint "client_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "oidc"."client" add constraint "client_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`alter table "oidc"."client" enable row level security, force row level security`);
  await knex.raw(`
    create policy tenant_isolation on "oidc"."client" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "oidc"."signing_key" add constraint "signing_key_pkey"
    primary key (id)
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('oidc').dropTable('artifact');
  await knex.schema.withSchema('oidc').dropTable('client');
  await knex.schema.withSchema('oidc').dropTable('signing_key');
}
