import type { Knex } from '@mortise/db';

export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    create table mortise.asset (
      path text primary key,
      content bytea not null,
      used_at timestamptz not null default now()
    );
    create table mortise.page_release (
      id integer generated always as identity primary key,
      module text not null,
      tenants text[],
      note text,
      bundle_id text not null,
      bundle json not null,
      expects json not null,
      paths text[] not null,
      published_at timestamptz not null default now(),
      rolled_back_at timestamptz,
      rolled_back_by text
    );
    create table mortise.known_bundle (
      id text primary key,
      deployed_at timestamptz
    );
    create table mortise.host (
      id uuid primary key,
      server json not null,
      started_at timestamptz not null default now(),
      seen_at timestamptz not null default now(),
      has_stopped boolean not null default false
    )
  `);
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(
    'drop table mortise.asset, mortise.page_release, mortise.known_bundle, mortise.host',
  );
}
