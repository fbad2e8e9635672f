import type { Knex } from 'knex';
import { wordsSql } from '../../compiler/text-search.ts';
import { TEXT_SUPPORT_SQL } from '../../driver/text-support.ts';
import { MAX_WORD_LENGTH, WORDS_SUFFIX, wordTableName } from '../../schema/listing.ts';
import { quote } from '../../schema/naming.ts';
import { IN_TENANT } from './tenant-policy.ts';

// Released migrations call these, so what they create has to stay as it is.

/**
 * For generated migrations: gives a table, such as `orders.order`, the word index that a list's
 * search uses. That is a table of the words in `columns`, which is filled now and kept by a trigger.
 */
export async function addWordIndex(
  knex: Knex,
  table: string,
  columns: readonly string[],
): Promise<void> {
  const { schema, tableName, source } = namesOf(table);
  const name = quote(wordTableName(tableName));
  const words = `${schema}.${name}`;
  const support = (await knex.raw(TEXT_SUPPORT_SQL)).rows[0];
  const isTenantOwned = await hasTenantColumn(knex, source);
  const tenant = (prefix = '') => (isTenantOwned ? `${prefix}tenant_id, ` : '');
  const textOf = (row: string) =>
    `concat_ws(' ', ${columns.map((column) => `${row}.${quote(column)}`).join(', ')})`;

  await knex.raw(`
    create function ${words}(whole text) returns text[] language plpgsql immutable as $$
    begin
      return array_remove(string_to_array(${wordsSql('whole', support)}, ' '), '');
    end $$;
    create table ${words} (
      ${isTenantOwned ? 'tenant_id text not null,' : ''} word text collate "C" not null, row_id uuid not null
    );
    insert into ${words} select distinct ${tenant('row.')}left(word, ${MAX_WORD_LENGTH}) collate "C", row.id
    from ${source} as row, unnest(${words}(${textOf('row')})) as word;
    alter table ${words} add primary key (${tenant()}word, row_id);
    analyze ${words}`);
  if (isTenantOwned) {
    await knex.raw(`
      alter table ${words} enable row level security, force row level security;
      create policy tenant_isolation on ${words} using (${IN_TENANT})`);
  }
  // The arguments only record the columns, by which a later migration notices that one was renamed.
  await knex.raw(`
    create function ${words}() returns trigger language plpgsql set enable_seqscan = off as $$
    declare
      old_text text := ${textOf('old')};
      new_text text := ${textOf('new')};
    begin
      if tg_op = 'UPDATE' and (${tenant('old.')}old.id, old_text) = (${tenant('new.')}new.id, new_text) then
        return null;
      end if;
      if tg_op <> 'INSERT' then
        delete from ${words} where (${tenant()}row_id) = (${tenant('old.')}old.id)
          and word = any(array(select left(whole, ${MAX_WORD_LENGTH}) from unnest(${words}(old_text)) as whole));
      end if;
      if tg_op <> 'DELETE' then
        insert into ${words} select ${tenant('new.')}left(whole, ${MAX_WORD_LENGTH}), new.id
        from unnest(${words}(new_text)) as whole on conflict do nothing;
      end if;
      return null;
    end $$;
    create trigger ${name}
    after insert or delete or update of ${tenant()}id, ${columns.map(quote).join(', ')}
    on ${source} for each row execute function ${words}(${columns.map(quote).join(', ')})`);
}

/** For generated migrations: removes what `addWordIndex` has created. */
export async function dropWordIndex(knex: Knex, table: string): Promise<void> {
  const { schema, source } = namesOf(table);
  // It is named after the table as that was called then.
  const { rows } = await knex.raw(
    'select tgname from pg_trigger where tgrelid = ?::regclass and tgname like ?',
    [source, `%${WORDS_SUFFIX}`],
  );
  for (const { tgname } of rows) {
    const words = `${schema}.${quote(tgname)}`;
    await knex.raw(`
      drop trigger ${quote(tgname)} on ${source};
      drop function ${words}(), ${words}(text);
      drop table ${words}`);
  }
}

function namesOf(table: string): { schema: string; tableName: string; source: string } {
  const [schema = '', tableName = ''] = table.split('.');
  return { schema: quote(schema), tableName, source: `${quote(schema)}.${quote(tableName)}` };
}

async function hasTenantColumn(knex: Knex, table: string): Promise<boolean> {
  const { rowCount } = await knex.raw(
    `select from pg_attribute where attrelid = ?::regclass and attname = 'tenant_id'`,
    [table],
  );
  return rowCount > 0;
}
