import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('users').createTable('challenge', (table) => {
    table.uuid('id').notNullable();
    table.text('value').notNullable();
    table.uuid('user_id');
    table.timestamp('expires_at', { precision: 3 }).notNullable();
  });
  await knex.schema.withSchema('users').createTable('code_app', (table) => {
    table.uuid('id').notNullable();
    table.uuid('user_id').notNullable();
    table.text('sealed_secret').notNullable();
    table.integer('last_step').notNullable();
  });
  await knex.schema.withSchema('users').createTable('outside_identity', (table) => {
    table.uuid('id').notNullable();
    table.uuid('user_id').notNullable();
    table.text('issuer').notNullable();
    table.text('subject').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.schema.withSchema('users').createTable('passkey', (table) => {
    table.uuid('id').notNullable();
    table.uuid('user_id').notNullable();
    table.string('name', 100).notNullable();
    table.text('credential_id').notNullable();
    table.text('hostname').notNullable();
    table.text('public_key').notNullable();
    table.bigInteger('counter').notNullable();
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
  });
  await knex.schema.withSchema('users').createTable('recovery_code', (table) => {
    table.uuid('id').notNullable();
    table.uuid('user_id').notNullable();
    table.text('code_hash').notNullable();
  });
  await knex.raw(`
    alter table "users"."challenge" add constraint "challenge_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "challenge_value_key"
    on "users"."challenge" ("value")
  `);
  await knex.raw(`
    alter table "users"."code_app" add constraint "code_app_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "code_app_user_id_key"
    on "users"."code_app" ("user_id")
  `);
  await knex.raw(`
    alter table "users"."outside_identity" add constraint "outside_identity_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "outside_identity_issuer_subject_key"
    on "users"."outside_identity" ("issuer", "subject")
  `);
  await knex.raw(`
    create index "outside_identity_user_id_idx"
    on "users"."outside_identity" ("user_id")
  `);
  await knex.raw(`
    alter table "users"."passkey" add constraint "passkey_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create unique index "passkey_credential_id_key"
    on "users"."passkey" ("credential_id")
  `);
  await knex.raw(`
    create index "passkey_user_id_idx"
    on "users"."passkey" ("user_id")
  `);
  await knex.raw(`
    alter table "users"."recovery_code" add constraint "recovery_code_pkey"
    primary key (id)
  `);
  await knex.raw(`
    create index "recovery_code_user_id_idx"
    on "users"."recovery_code" ("user_id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.withSchema('users').dropTable('challenge');
  await knex.schema.withSchema('users').dropTable('code_app');
  await knex.schema.withSchema('users').dropTable('outside_identity');
  await knex.schema.withSchema('users').dropTable('passkey');
  await knex.schema.withSchema('users').dropTable('recovery_code');
}
