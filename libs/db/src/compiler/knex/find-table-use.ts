import type { Knex } from 'knex';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import type { Table } from '../../schema/table.ts';
import { coverJoinTables } from '../policies/join-tables.ts';
import { type RawSql, TableUse } from '../rules/table-use.ts';
import { partsOfRaw, trustedRaw } from './internals.ts';
import { mentionsIn, type Source, tableOf } from './mentions.ts';

/** The use of a defined table in the `from` of a query or in a join, if there is one. */
export function tableUseIn(
  client: Knex.Client,
  source: Source,
  options?: QueryOptions,
): TableUse | undefined {
  coverJoinTables();
  const mentions = mentionsIn(source.table);
  for (const mention of mentions) {
    const table = tableOf(mention, source);
    if (!table) continue;
    if (mentions.length > 1 || Array.isArray(source.table)) {
      throw new UnsupportedQueryError(`Join ${table.fullName} instead of putting it in a list.`);
    }
    return new TableUse(rawSqlOf(client), table, mention.alias, options);
  }
  return undefined;
}

/** For a write whose SQL is cached, and so has no query to look in. */
export function tableUseOf(knex: Knex, table: Table, options?: QueryOptions): TableUse {
  return new TableUse(rawSqlOf(knex.client), table, undefined, options);
}

function rawSqlOf(client: Knex.Client): RawSql {
  return { create: (text, bindings) => trustedRaw(client, text, bindings), partsOf: partsOfRaw };
}
