import type { Knex } from 'knex';
import { DbError } from '../../errors/errors.ts';
import { type Migrator, readHistory } from '../migrations/migrator.ts';
import { reachAllTenants, withPlainKnex } from '../migrations/plain-connection.ts';
import { readForeignKeys, readRelations, readSchemas, readTables } from './catalog.ts';
import { type Folders, restoreFiles } from './files.ts';
import { type Batch, type Header, readHeader, readLines } from './format.ts';

export interface RestoreOptions {
  readonly url: string;
  readonly file: string;
  readonly migrator: Migrator;
  /** Starts the app once, so that it applies later migrations and libraries create their tables. */
  boot(): Promise<void>;
  /** Where the backup's files go, if it has any. */
  readonly folders?: Folders;
}

interface Load {
  readonly url: string;
  readonly file: string;
  readonly header: Header;
  /** The tables and sequences that were there beforehand, which makes them another program's. */
  readonly foreign: ReadonlySet<string>;
}

/**
 * Migrates a database without Mortise as far as the backup's was, and fills the tables that this
 * creates. Returns what it left out: the tables and files of modules that are not installed.
 */
export async function restoreBackup({
  url,
  file,
  migrator,
  boot,
  folders = {},
}: RestoreOptions): Promise<string[]> {
  const header = await readHeader(file);
  if ((await withPlainKnex(url, readHistory)).length > 0)
    throw new DbError(
      'restore_not_empty',
      'This database is in use already. Set DATABASE_URL to an empty one, or MORTISE_DATA_DIR to a new folder.',
    );
  await refuseLaterVersion(header, migrator);

  if (header.folders) await restoreFiles(file, folders);
  const load = { url, file, header, foreign: await withPlainKnex(url, readRelations) };
  await migrator.up(header.migrations);
  const migrated = await fill(load, async (trx, tables) => {
    // A migration may have put in a first row, which the backup has too.
    if (tables.length > 0) await trx.raw(`truncate ${tables}`);
    return tables;
  });
  await boot();
  const all = await fill(load, async (trx, tables) => {
    const empty: string[] = [];
    // What a library has just written itself, such as its version, stays.
    for (const table of tables.filter((each) => !migrated.includes(each)))
      if ((await trx.raw(`select from ${table} limit 1`)).rowCount === 0) empty.push(table);
    return empty;
  });
  const tablesLeft = Object.keys(header.tables).filter(
    (table) => !migrated.includes(table) && !all.includes(table),
  );
  const foldersLeft = (header.folders ?? []).filter((name) => !Object.hasOwn(folders, name));
  return [...tablesLeft, ...foldersLeft.map((name) => `the files of ${name}`)];
}

async function refuseLaterVersion({ migrations }: Header, migrator: Migrator): Promise<void> {
  const unknown = (await migrator.status()).flatMap(({ module, pending }) =>
    migrations.filter(
      (name) => name.startsWith(`${module}/`) && !pending.includes(name.slice(module.length + 1)),
    ),
  );
  if (unknown.length > 0)
    throw new DbError(
      'restore_too_new',
      `The backup is of a later version, with ${unknown.join(', ')}. Restore it with that version.`,
    );
}

/** Loads the chosen tables in one transaction. Returns those of the backup that are there. */
function fill(
  { url, file, header, foreign }: Load,
  choose: (trx: Knex, tables: string[]) => Promise<string[]>,
): Promise<string[]> {
  return withPlainKnex(url, (knex) =>
    knex.transaction(async (trx) => {
      await reachAllTenants(trx);
      const types = await readTables(trx, await readSchemas(trx));
      const present = Object.keys(header.tables).filter(
        (table) => types.has(table) && !foreign.has(table),
      );
      const chosen = await choose(trx, present);
      // Rows come in no order, so the keys are checked once all are there.
      const keys = await readForeignKeys(trx, chosen);
      for (const { drop } of keys) await trx.raw(drop);
      for await (const { table, rows } of readLines<Batch>(file)) {
        if (!chosen.includes(table)) continue;
        const casts = (header.tables[table] ?? []).flatMap((column, index) => {
          const type = types.get(table)?.get(column);
          return type ? { column, value: `(item->>${index})::${type}` } : [];
        });
        await trx.raw(
          `insert into ${table} (${casts.map(({ column }) => column)}) overriding system value
           select ${casts.map(({ value }) => value)} from json_array_elements(?::json) as item`,
          [JSON.stringify(rows)],
        );
      }
      for (const { add } of keys) await trx.raw(add);
      const created = (await readRelations(trx)).difference(foreign);
      for (const [name, value] of Object.entries(header.sequences)) {
        if (!created.has(name)) continue;
        await trx.raw(
          'select setval(id, greatest(?::bigint, pg_sequence_last_value(id))) from to_regclass(?) as id',
          [value, name],
        );
      }
      return present;
    }),
  );
}
