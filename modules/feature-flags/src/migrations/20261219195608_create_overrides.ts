import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('feature_flags').createTable('override', (table) => {
    table.uuid('id').notNullable();
    table.text('flag').notNullable();
    table.text('target').notNullable();
    table.text('target_id').notNullable();
    table.integer('percentage').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.raw(`
    alter table "feature_flags"."override" add constraint "override_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "feature_flags"."override" add constraint "override_target_check"
    check ("target" in ('user', 'role', 'tenant', 'global'))
  `);
  await knex.raw(`
    create unique index "override_flag_target_target_id_key"
    on "feature_flags"."override" ("flag", "target", "target_id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('feature_flags').dropTable('override');
}
