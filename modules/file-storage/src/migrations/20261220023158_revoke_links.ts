import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('file_storage').createTable('link_revocation', (table) => {
    table.uuid('id').notNullable();
    table.text('user_id').notNullable();
    table.text('only_tenant_id');
  });
  await knex.raw(`
    alter table "file_storage"."link_revocation" add constraint "link_revocation_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create index "link_revocation_user_id_idx"
    on "file_storage"."link_revocation" ("user_id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('file_storage').dropTable('link_revocation');
}
