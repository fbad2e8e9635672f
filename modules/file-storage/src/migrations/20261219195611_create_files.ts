import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('file_storage').createTable('folder', (table) => {
    table.uuid('id').notNullable();
    table.string('name', 255).notNullable();
    table.uuid('parent_id');
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('file_storage').createTable('loose_blob', (table) => {
    table.uuid('id').notNullable();
    table.timestamp('remove_after', { precision: 3 }).notNullable();
  });
  await knex.schema.withSchema('file_storage').createTable('file', (table) => {
    table.uuid('id').notNullable();
    table.string('name', 255).notNullable();
    table.text('type').notNullable();
    table.bigInteger('size').notNullable();
    table.uuid('folder_id');
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.boolean('is_deleted').notNullable().defaultTo(knex.raw('false'));
    table.timestamp('deleted_at', { precision: 3 });
    table.text('deleted_by');
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "file_storage"."folder" add constraint "folder_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "file_storage"."folder" add constraint "folder_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "folder_parent_id_idx"
    on "file_storage"."folder" ("tenant_id", "parent_id")
  `);
  await knex.raw(
    `alter table "file_storage"."folder" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "file_storage"."folder" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "file_storage"."loose_blob" add constraint "loose_blob_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "file_storage"."file" add constraint "file_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "file_storage"."file" add constraint "file_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "file_folder_id_idx"
    on "file_storage"."file" ("tenant_id", "folder_id")
  `);
  await knex.raw(
    `alter table "file_storage"."file" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "file_storage"."file" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "file_storage"."folder" add constraint "folder_parent_id_fkey"
    foreign key ("tenant_id", "parent_id") references "file_storage"."folder" ("tenant_id", "id")
  `);
  await knex.raw(`
    alter table "file_storage"."file" add constraint "file_folder_id_fkey"
    foreign key ("tenant_id", "folder_id") references "file_storage"."folder" ("tenant_id", "id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`alter table "file_storage"."folder" drop constraint "folder_parent_id_fkey"`);
  await knex.raw(`alter table "file_storage"."file" drop constraint "file_folder_id_fkey"`);
  await knex.schema.withSchema('file_storage').dropTable('folder');
  await knex.schema.withSchema('file_storage').dropTable('loose_blob');
  await knex.schema.withSchema('file_storage').dropTable('file');
}
