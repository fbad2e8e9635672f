import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('file_storage').createTable('attachment', (table) => {
    table.uuid('id').notNullable();
    table.text('entity').notNullable();
    table.text('record_id').notNullable();
    table.text('field').notNullable();
    table.string('name', 255).notNullable();
    table.text('type').notNullable();
    table.bigInteger('size').notNullable();
    table.uuid('thumbnail_key');
    table.integer('thumbnail_size');
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "file_storage"."attachment" add constraint "attachment_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "file_storage"."attachment" add constraint "attachment_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "attachment_entity_record_id_idx"
    on "file_storage"."attachment" ("tenant_id", "entity", "record_id")
  `);
  await knex.raw(
    `alter table "file_storage"."attachment" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy "tenant_isolation" on "file_storage"."attachment" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('file_storage').dropTable('attachment');
}
