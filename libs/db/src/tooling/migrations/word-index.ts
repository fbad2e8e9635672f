import type { Knex } from 'knex';
import { wordsSql } from '../../compiler/text-search.ts';
import { TEXT_SUPPORT_SQL } from '../../driver/text-support.ts';
import { MAX_WORD_LENGTH, wordTableName } from '../../schema/listing.ts';
import { quote } from '../../schema/naming.ts';
import { IN_TENANT } from './tenant-policy.ts';

// Released migrations call these, so what they create has to stay as it is.

interface WordIndexOptions {
  /** The name of the table of words. Default: that of the indexed table, with `~words`. */
  readonly name?: string;
}

/**
 * For generated migrations: gives a table, such as `orders.order`, the word index that a list's
 * search uses. That is a table of the words in `columns`, which is filled now and kept by a trigger.
 */
export async function addWordIndex(
  knex: Knex,
  table: string,
  columns: readonly string[],
  options: WordIndexOptions = {},
): Promise<void> {
  const { source, words, name } = namesOf(table, options);
  const support = (await knex.raw(TEXT_SUPPORT_SQL)).rows[0];
  const isTenantOwned = await hasTenantColumn(knex, source);
  const tenant = (prefix: string) => (isTenantOwned ? `${prefix}tenant_id, ` : '');
  const text = columns
    .map((column) => `coalesce(($1).${quote(column)}::text, '')`)
    .join(` || ' ' || `);
  const key = `${tenant('')}word, row_id`;

  // PostgreSQL parses a body of this form, so it follows a column that is renamed.
  await knex.raw(`
    create function ${words}(${source}) returns setof text language sql immutable
    begin atomic
      select distinct left(word, ${MAX_WORD_LENGTH})
      from (select ${text} as whole offset 0) as row, string_to_table(${wordsSql('whole', support)}, ' ') as word
      where word <> '';
    end`);
  await knex.raw(`
    create table ${words} (
      ${isTenantOwned ? 'tenant_id text not null,' : ''} word text collate "C" not null, row_id uuid not null
    );
    insert into ${words} select ${tenant('row.')}word, row.id from ${source} as row, ${words}(row) as word;
    alter table ${words} add primary key (${key});
    analyze ${words}`);
  if (isTenantOwned) {
    await knex.raw(`
      alter table ${words} enable row level security, force row level security;
      create policy tenant_isolation on ${words} using (${IN_TENANT})`);
  }
  await knex.raw(`
    create function ${words}() returns trigger language plpgsql set enable_seqscan = off as $$
    begin
      if tg_op = 'UPDATE' and (${tenant('old.')}old.id) = (${tenant('new.')}new.id) then
        if array(select ${words}(old)) = array(select ${words}(new)) then return null; end if;
      end if;
      if tg_op <> 'INSERT' then
        delete from ${words}
        where (${tenant('')}row_id) = (${tenant('old.')}old.id) and word = any(array(select ${words}(old)));
      end if;
      if tg_op <> 'DELETE' then
        insert into ${words} select ${tenant('new.')}word, new.id from ${words}(new) as word on conflict do nothing;
      end if;
      return null;
    end $$;
    create trigger ${quote(name)}
    after insert or delete or update of ${tenant('')}id, ${columns.map(quote).join(', ')}
    on ${source} for each row execute function ${words}()`);
}

/** For generated migrations: removes what `addWordIndex` has created. */
export async function dropWordIndex(
  knex: Knex,
  table: string,
  options: WordIndexOptions = {},
): Promise<void> {
  const { source, words, name } = namesOf(table, options);
  await knex.raw(`
    drop trigger ${quote(name)} on ${source};
    drop function ${words}(), ${words}(${source});
    drop table ${words}`);
}

function namesOf(
  table: string,
  options: WordIndexOptions,
): { source: string; words: string; name: string } {
  const [schema = '', tableName = ''] = table.split('.');
  const { name = wordTableName(tableName) } = options;
  return {
    source: `${quote(schema)}.${quote(tableName)}`,
    words: `${quote(schema)}.${quote(name)}`,
    name,
  };
}

async function hasTenantColumn(knex: Knex, table: string): Promise<boolean> {
  const { rowCount } = await knex.raw(
    `select from pg_attribute where attrelid = ?::regclass and attname = 'tenant_id'`,
    [table],
  );
  return rowCount > 0;
}
