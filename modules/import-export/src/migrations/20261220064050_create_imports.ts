import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('import_export').createTable('batch', (table) => {
    table.uuid('id').notNullable();
    table.uuid('import_id').notNullable();
    table.integer('position').notNullable();
    table.jsonb('rows').notNullable();
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('import_export').createTable('chunk', (table) => {
    table.uuid('id').notNullable();
    table.uuid('import_id').notNullable();
    table.integer('position').notNullable();
    table.text('base64').notNullable();
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('import_export').createTable('failure', (table) => {
    table.uuid('id').notNullable();
    table.uuid('import_id').notNullable();
    table.integer('position').notNullable();
    table.jsonb('cells').notNullable();
    table.jsonb('errors').notNullable();
    table.text('tenant_id').notNullable();
  });
  await knex.schema.withSchema('import_export').createTable('import', (table) => {
    table.uuid('id').notNullable();
    table.string('uploader_id', 255).notNullable();
    table.string('list', 255).notNullable();
    table.string('file_name', 255).notNullable();
    table.text('format').notNullable();
    table.text('state').notNullable();
    table.boolean('is_started').notNullable();
    table.jsonb('options').notNullable();
    table.jsonb('summary');
    table.integer('processed').notNullable().defaultTo(knex.raw('0'));
    table.integer('created').notNullable().defaultTo(knex.raw('0'));
    table.integer('updated').notNullable().defaultTo(knex.raw('0'));
    table.integer('unchanged').notNullable().defaultTo(knex.raw('0'));
    table.integer('failed').notNullable().defaultTo(knex.raw('0'));
    table.text('failure');
    table.boolean('is_resumable').notNullable().defaultTo(knex.raw('false'));
    table.timestamp('progressed_at', { precision: 3 }).notNullable();
    table.timestamp('expires_at', { precision: 3 }).notNullable();
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "import_export"."batch" add constraint "batch_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "import_export"."batch" add constraint "batch_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "batch_import_id_idx"
    on "import_export"."batch" ("tenant_id", "import_id")
  `);
  await knex.raw(
    `alter table "import_export"."batch" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy "tenant_isolation" on "import_export"."batch" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "import_export"."chunk" add constraint "chunk_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "import_export"."chunk" add constraint "chunk_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "chunk_import_id_idx"
    on "import_export"."chunk" ("tenant_id", "import_id")
  `);
  await knex.raw(
    `alter table "import_export"."chunk" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy "tenant_isolation" on "import_export"."chunk" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "import_export"."failure" add constraint "failure_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "import_export"."failure" add constraint "failure_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create unique index "failure_import_id_position_key"
    on "import_export"."failure" ("tenant_id", "import_id", "position")
  `);
  await knex.raw(`
    create index "failure_import_id_idx"
    on "import_export"."failure" ("tenant_id", "import_id")
  `);
  await knex.raw(
    `alter table "import_export"."failure" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy "tenant_isolation" on "import_export"."failure" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "import_export"."import" add constraint "import_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "import_export"."import" add constraint "import_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    alter table "import_export"."import" add constraint "import_format_check"
    check ("format" in ('csv', 'xlsx'))
  `);
  await knex.raw(`
    alter table "import_export"."import" add constraint "import_state_check"
    check ("state" in ('running', 'done', 'failed', 'needs-input'))
  `);
  await knex.raw(`
    create index "import_uploader_id_idx"
    on "import_export"."import" ("tenant_id", "uploader_id")
  `);
  await knex.raw(
    `alter table "import_export"."import" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy "tenant_isolation" on "import_export"."import" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "import_export"."batch" add constraint "batch_import_id_fkey"
    foreign key ("tenant_id", "import_id") references "import_export"."import" ("tenant_id", "id")
  `);
  await knex.raw(`
    alter table "import_export"."chunk" add constraint "chunk_import_id_fkey"
    foreign key ("tenant_id", "import_id") references "import_export"."import" ("tenant_id", "id")
  `);
  await knex.raw(`
    alter table "import_export"."failure" add constraint "failure_import_id_fkey"
    foreign key ("tenant_id", "import_id") references "import_export"."import" ("tenant_id", "id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`alter table "import_export"."batch" drop constraint "batch_import_id_fkey"`);
  await knex.raw(`alter table "import_export"."chunk" drop constraint "chunk_import_id_fkey"`);
  await knex.raw(`alter table "import_export"."failure" drop constraint "failure_import_id_fkey"`);
  await knex.schema.withSchema('import_export').dropTable('batch');
  await knex.schema.withSchema('import_export').dropTable('chunk');
  await knex.schema.withSchema('import_export').dropTable('failure');
  await knex.schema.withSchema('import_export').dropTable('import');
}
