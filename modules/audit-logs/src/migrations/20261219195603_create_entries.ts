import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('audit_logs').createTable('entry', (table) => {
    table.uuid('id').notNullable();
    table.timestamp('at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('kind').notNullable();
    table.text('action').notNullable();
    table.text('entity');
    table.text('entity_id');
    table.text('user_id');
    table.text('user_name');
    table.text('request_id');
    table.jsonb('before');
    table.jsonb('after');
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "audit_logs"."entry" add constraint "entry_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "audit_logs"."entry" add constraint "entry_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    alter table "audit_logs"."entry" add constraint "entry_kind_check"
    check ("kind" in ('change', 'event', 'refusal'))
  `);
  await knex.raw(`
    create index "entry_entity_id_idx"
    on "audit_logs"."entry" ("tenant_id", "entity_id")
  `);
  await knex.raw(
    `alter table "audit_logs"."entry" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "audit_logs"."entry" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('audit_logs').dropTable('entry');
}
