import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('permissions').createTable('assignment', (table) => {
    table.uuid('id').notNullable();
    table.text('user_id').notNullable();
    table.uuid('role_id').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('permissions').createTable('direct_grant', (table) => {
    table.uuid('id').notNullable();
    table.text('user_id').notNullable();
    table.jsonb('permissions').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('permissions').createTable('role', (table) => {
    table.uuid('id').notNullable();
    table.string('name', 100).notNullable();
    table.jsonb('permissions').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
    table.integer('version').notNullable().defaultTo(knex.raw('1'));
  });
  await knex.raw(`
    alter table "permissions"."assignment" add constraint "assignment_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "permissions"."assignment" add constraint "assignment_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "assignment_user_id_role_id_key"
    on "permissions"."assignment" ("tenant_id", "user_id", "role_id")
  `);
  await knex.raw(`
    create index "assignment_role_id_idx"
    on "permissions"."assignment" ("tenant_id", "role_id")
  `);
  await knex.raw(
    `alter table "permissions"."assignment" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "permissions"."assignment" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "permissions"."direct_grant" add constraint "direct_grant_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "permissions"."direct_grant" add constraint "direct_grant_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "direct_grant_user_id_key"
    on "permissions"."direct_grant" ("tenant_id", "user_id")
  `);
  await knex.raw(
    `alter table "permissions"."direct_grant" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "permissions"."direct_grant" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "permissions"."role" add constraint "role_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "permissions"."role" add constraint "role_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "role_name_key"
    on "permissions"."role" ("tenant_id", "name")
  `);
  await knex.raw(
    `alter table "permissions"."role" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "permissions"."role" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "permissions"."assignment" add constraint "assignment_role_id_fkey"
    foreign key ("tenant_id", "role_id") references "permissions"."role" ("tenant_id", "id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(
    `alter table "permissions"."assignment" drop constraint "assignment_role_id_fkey"`,
  );
  await knex.schema.withSchema('permissions').dropTable('assignment');
  await knex.schema.withSchema('permissions').dropTable('direct_grant');
  await knex.schema.withSchema('permissions').dropTable('role');
}
