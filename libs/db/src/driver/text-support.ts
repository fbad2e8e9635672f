import type pg from 'pg';

/** What a database offers for comparing text alphabetically. */
export interface TextSupport {
  /** Sorts alphabetically in most languages, whatever the database was created with. */
  readonly collation: string | null;
  /** PostgreSQL normalises text in UTF-8 only. */
  readonly isUnicode: boolean;
}

/** Assumed for SQL that is only printed, before there is a connection to ask. */
export const FULL_TEXT_SUPPORT: TextSupport = { collation: '"und-x-icu"', isUnicode: true };

export async function readTextSupport(client: pg.ClientBase): Promise<TextSupport> {
  const { rows } = await client.query(`
    select current_setting('server_encoding') = 'UTF8' as "isUnicode",
      coalesce(to_regcollation('"und-x-icu"'), to_regcollation('"en_US"'))::text as collation`);
  return rows[0];
}
