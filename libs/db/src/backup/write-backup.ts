import { createWriteStream } from 'node:fs';
import { link, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Knex } from 'knex';
import { DbError } from '../errors.ts';
import { readHistory } from '../migrations/migrator.ts';
import { reachAllTenants, withPlainKnex } from '../migrations/plain-connection.ts';
import { readSequences, readTables } from './catalog.ts';
import { type Batch, FORMAT, type Header } from './format.ts';

const BATCH_ROWS = 500;

/** Writes one snapshot of all tenants, while hosts go on serving. It never replaces a file. */
export async function writeBackup(url: string, file: string): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await withPlainKnex(url, (knex) =>
      knex.transaction(
        (trx) =>
          pipeline(
            lines(trx),
            createGzip(),
            createWriteStream(partial, { mode: 0o600, flush: true }),
          ),
        { isolationLevel: 'repeatable read' },
      ),
    );
    await link(partial, file);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new DbError(
      'backup_unwritable',
      `${file} ${code === 'EEXIST' ? 'exists already' : `cannot be written (${code})`}. Choose another place.`,
    );
  } finally {
    await rm(partial, { force: true });
  }
}

async function* lines(trx: Knex): AsyncGenerator<string> {
  const line = (content: Header | Batch) => `${JSON.stringify(content)}\n`;
  await reachAllTenants(trx);
  await trx.raw(`set local datestyle = 'ISO'`);
  const migrations = (await readHistory(trx)).map(({ module, name }) => `${module}/${name}`);
  if (migrations.length === 0)
    throw new DbError(
      'backup_empty',
      'The database holds nothing of Mortise. Check DATABASE_URL and MORTISE_DATA_DIR.',
    );
  const tables = Object.fromEntries(
    [...(await readTables(trx))].map(([table, columns]) => [table, [...columns.keys()]]),
  );
  yield line({ format: FORMAT, migrations, tables, sequences: await readSequences(trx) });
  for (const [table, columns] of Object.entries(tables)) {
    await trx.raw(
      `declare batches cursor for select array[${columns.map((column) => `${column}::text`)}] as row from ${table}`,
    );
    for (;;) {
      const { rows } = await trx.raw(`fetch ${BATCH_ROWS} from batches`);
      if (rows.length === 0) break;
      yield line({ table, rows: rows.map(({ row }: { row: string[] }) => row) });
    }
    await trx.raw('close batches');
  }
}
