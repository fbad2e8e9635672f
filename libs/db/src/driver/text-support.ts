import type pg from 'pg';
import { ALPHABETICAL } from '../schema/constraints.ts';

/** What a database offers for comparing text alphabetically. */
export interface TextSupport {
  /** Sorts alphabetically in most languages, whatever the database was created with. */
  readonly collation: string | null;
  /** PostgreSQL normalises text in UTF-8 only. */
  readonly isUnicode: boolean;
}

/** Assumed for SQL that is only printed, before there is a connection to ask. */
export const FULL_TEXT_SUPPORT: TextSupport = { collation: ALPHABETICAL, isUnicode: true };

export const TEXT_SUPPORT_SQL = `
  select current_setting('server_encoding') = 'UTF8' as "isUnicode",
    coalesce(to_regcollation('${ALPHABETICAL}'), to_regcollation('"en_US"'))::text as collation`;

export async function readTextSupport(client: pg.ClientBase): Promise<TextSupport> {
  const { rows } = await client.query(TEXT_SUPPORT_SQL);
  return rows[0];
}
