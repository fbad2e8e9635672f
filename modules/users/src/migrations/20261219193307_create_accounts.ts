import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('users').createTable('failed_attempts', (table) => {
    table.uuid('id').notNullable();
    table.text('email_hash').notNullable();
    table.integer('count').notNullable();
    table.timestamp('last_at', { precision: 3 }).notNullable();
  });
  await knex.schema.withSchema('users').createTable('link', (table) => {
    table.uuid('id').notNullable();
    table.text('token_hash').notNullable();
    table.text('purpose').notNullable();
    table.string('email', 254).notNullable();
    table.uuid('user_id');
    table.text('inviting_tenant_id');
    table.text('inviting_tenant_name');
    table.boolean('was_mailed').notNullable();
    table.timestamp('expires_at', { precision: 3 }).notNullable();
  });
  await knex.schema.withSchema('users').createTable('session', (table) => {
    table.uuid('id').notNullable();
    table.text('token_hash').notNullable();
    table.uuid('user_id').notNullable();
    table.text('device').notNullable();
    table.text('address').notNullable();
    table.timestamp('started_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('last_seen_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
  });
  await knex.schema.withSchema('users').createTable('user', (table) => {
    table.uuid('id').notNullable();
    table.string('email', 254).notNullable();
    table.string('name', 100).notNullable();
    table.text('password_hash');
    table.text('status').notNullable().defaultTo(knex.raw("'active'"));
    table.boolean('is_admin').notNullable().defaultTo(knex.raw('false'));
    table.boolean('email_confirmed').notNullable().defaultTo(knex.raw('false'));
    table.string('pending_email', 254);
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.raw(`
    alter table "users"."failed_attempts" add constraint "failed_attempts_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "failed_attempts_email_hash_key"
    on "users"."failed_attempts" ("email_hash")
  `);
  await knex.raw(`
    create index "failed_attempts_last_at_idx"
    on "users"."failed_attempts" ("last_at")
  `);
  await knex.raw(`
    alter table "users"."link" add constraint "link_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "users"."link" add constraint "link_purpose_check"
    check ("purpose" in ('invitation', 'reset', 'confirmation'))
  `);
  await knex.raw(`
    create unique index "link_token_hash_key"
    on "users"."link" ("token_hash")
  `);
  await knex.raw(`
    create index "link_email_idx"
    on "users"."link" ("email")
  `);
  await knex.raw(`
    create index "link_user_id_idx"
    on "users"."link" ("user_id")
  `);
  await knex.raw(`
    create index "link_inviting_tenant_id_idx"
    on "users"."link" ("inviting_tenant_id")
  `);
  await knex.raw(`
    create index "link_expires_at_idx"
    on "users"."link" ("expires_at")
  `);
  await knex.raw(`
    alter table "users"."session" add constraint "session_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "session_token_hash_key"
    on "users"."session" ("token_hash")
  `);
  await knex.raw(`
    create index "session_user_id_idx"
    on "users"."session" ("user_id")
  `);
  await knex.raw(`
    create index "session_started_at_idx"
    on "users"."session" ("started_at")
  `);
  await knex.raw(`
    alter table "users"."user" add constraint "user_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "users"."user" add constraint "user_status_check"
    check ("status" in ('active', 'locked', 'deactivated'))
  `);
  await knex.raw(`
    create unique index "user_email_key"
    on "users"."user" ("email")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('users').dropTable('failed_attempts');
  await knex.schema.withSchema('users').dropTable('link');
  await knex.schema.withSchema('users').dropTable('session');
  await knex.schema.withSchema('users').dropTable('user');
}
