import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.schema.withSchema('library').createTable('book', (table) => {
    table.uuid('id').notNullable();
    table.string('title', 100).notNullable();
    table.decimal('price', 8, 2).notNullable();
    table.text('genre').notNullable().defaultTo(knex.raw("'novel'"));
    table.boolean('is_lent').notNullable().defaultTo(knex.raw('false'));
    table.integer('copies').notNullable().defaultTo(knex.raw('1'));
    table.bigInteger('isbn');
    table.date('published_on');
    table.text('notes');
    table.jsonb('tags').notNullable().defaultTo(knex.raw("'[]'"));
    table.timestamp('created_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.timestamp('updated_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.text('created_by');
    table.text('updated_by');
    table.boolean('is_deleted').notNullable().defaultTo(knex.raw('false'));
    table.timestamp('deleted_at', { precision: 3 });
    table.text('deleted_by');
    table.text('tenant_id').notNullable();
    table.integer('version').notNullable().defaultTo(knex.raw('1'));
    table.timestamp('withdrawn_at', { precision: 3 });
  });
  await knex.schema.withSchema('library').createTable('loan', (table) => {
    table.uuid('id').notNullable();
    table.uuid('book_id').notNullable();
    table.string('email', 255).notNullable();
    table.timestamp('lent_at', { precision: 3 }).notNullable().defaultTo(knex.raw('now()'));
    table.uuid('order_id');
    table.text('tenant_id').notNullable();
  });
  await knex.raw(`
    alter table "library"."book" add constraint "book_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "library"."book" add constraint "book_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    alter table "library"."book" add constraint "book_genre_check"
    check ("genre" in ('novel', 'poetry'))
  `);
  await knex.raw(`
    create index "book_live"
    on "library"."book" ("tenant_id", "id") where not is_deleted
  `);
  await knex.raw(`
    create unique index "book_title_key"
    on "library"."book" ("tenant_id", "title") where not is_deleted
  `);
  await knex.raw(`
    create index "book_genre_created_at_idx"
    on "library"."book" ("tenant_id", "genre", "created_at")
  `);
  await knex.raw(
    `alter table "library"."book" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "library"."book" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "library"."loan" add constraint "loan_pkey"
    primary key (id)
  `);
  await knex.raw(`
    alter table "library"."loan" add constraint "loan_tenant_id_id_key"
    unique (tenant_id, id)
  `);
  await knex.raw(`
    create index "loan_book_id_idx"
    on "library"."loan" ("tenant_id", "book_id")
  `);
  await knex.raw(`
    create index "loan_email_idx"
    on "library"."loan" ("tenant_id", "email")
  `);
  await knex.raw(
    `alter table "library"."loan" enable row level security, force row level security`,
  );
  await knex.raw(`
    create policy tenant_isolation on "library"."loan" using (
      tenant_id = (select nullif(current_setting('mortise.tenant', true), ''))
      or (select current_setting('mortise.all_tenants', true) = 'on')
    )
  `);
  await knex.raw(`
    alter table "library"."loan" add constraint "loan_book_id_fkey"
    foreign key ("tenant_id", "book_id") references "library"."book" ("tenant_id", "id")
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`alter table "library"."loan" drop constraint "loan_book_id_fkey"`);
  await knex.schema.withSchema('library').dropTable('book');
  await knex.schema.withSchema('library').dropTable('loan');
}
